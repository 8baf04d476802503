//go:build js

// Solver is the program of the page's workers. public/page/worker.ts starts it, either to hold the session or as a
// helper of the CPU engine, and gives it a host to talk through.
package main

import (
	"encoding/json"
	"runtime/debug"
	"syscall/js"

	"alpinn/internal/picture"
	"alpinn/internal/session"
	"alpinn/internal/train"
	"alpinn/public/examples"
)

var host = js.Global().Get("alpinnHost")

func main() {
	debug.SetGCPercent(300) // the heap is small, and the collector has no thread of its own here
	if host.Get("helper").Truthy() {
		help()
	}
	s := session.New(session.Options{
		Train:   train.Options{GPU: new(gpu).open, Helpers: new(pool).helpers, Cores: host.Get("cores").Int()},
		Files:   examples.Open,
		Status:  func(status session.Status) { post("status", 0, status) },
		Picture: postPicture,
	})
	handlers := requests(s)
	for busy := false; ; busy = s.Work() {
		for _, message := range take(busy) {
			id := message.Get("id").Int()
			answer, err := handlers[message.Get("name").String()](message)
			if err != nil {
				post("refusal", id, err.Error())
			} else {
				post("answer", id, answer)
			}
		}
	}
}

var (
	taken     = make(chan js.Value, 1)
	takeOffer = js.FuncOf(func(_ js.Value, args []js.Value) any { taken <- args[0]; return nil })
)

// take lets the worker's event loop turn, and gives the requests that have come. Unless busy, it waits for one.
func take(busy bool) []js.Value {
	host.Call("take", busy, takeOffer)
	list := <-taken
	messages := make([]js.Value, list.Length())
	for i := range messages {
		messages[i] = list.Index(i)
	}
	return messages
}

func post(kind string, id int, body any) {
	text, err := json.Marshal(body)
	if err != nil {
		post("refusal", id, err.Error())
		return
	}
	host.Call("post", kind, id, string(text))
}

func postPicture(p *picture.Picture) {
	data, err := p.Encode()
	if err != nil {
		post("refusal", 0, err.Error())
		return
	}
	host.Call("postPicture", toJS(data))
}

func toJS(data []byte) js.Value {
	array := js.Global().Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return array
}

func toGo(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}
