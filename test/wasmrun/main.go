// Wasmrun runs a Go program built for GOOS=js in a worker of headless Chromium, with WebGPU. It has no file system.
//
//	go build -o bin/wasmrun ./test/wasmrun
//	GOOS=js GOARCH=wasm go test -exec $PWD/bin/wasmrun ./shaders/webgpu
package main

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"github.com/chromedp/cdproto/inspector"
	"github.com/chromedp/chromedp"

	"alpinn/test/internal/chromium"
)

//go:embed worker.js
var worker string

const page = `<!doctype html><script>
new Worker("worker.js").onerror = (event) => fetch("exit?status=2", { method: "POST", body: event.message + "\n" });
</script>`

func main() {
	if len(os.Args) < 2 {
		fmt.Fprintln(os.Stderr, "usage: wasmrun PROGRAM.wasm [ARGUMENT]...")
		os.Exit(2)
	}
	status, err := run(os.Args[1:])
	if err != nil {
		fmt.Fprintln(os.Stderr, "wasmrun:", err)
		status = 2
	}
	os.Exit(status)
}

func run(args []string) (int, error) {
	root, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return 0, fmt.Errorf("finding Go's wasm_exec.js: %w", err)
	}
	exited := make(chan int, 2)
	server := httptest.NewServer(routes(filepath.Join(strings.TrimSpace(string(root)), "lib", "wasm"), args, exited))
	defer server.Close()

	interrupted, cancel := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT)
	defer cancel()
	// SwiftShader takes 0.15 s a KiB to compile the zeroing of workgroup memory, which no kernel here relies on.
	tab, stop, err := chromium.Start(interrupted, chromedp.Flag("enable-dawn-features", "disable_workgroup_init"))
	if err != nil {
		return 0, err
	}
	defer stop()
	crashes := chromedp.Events(tab, inspector.TargetCrashed)
	go func() {
		for _, err := range crashes {
			if err == nil {
				cancel()
			}
		}
	}()
	if err := chromedp.Do(tab, chromedp.Navigate(server.URL)); err != nil {
		return 0, err
	}
	select {
	case status := <-exited:
		return status, nil
	case <-tab.Done():
		return 0, errors.New("the browser ended before the program did")
	}
}

func routes(support string, args []string, exited chan<- int) http.Handler {
	mux := http.NewServeMux()
	text := func(path, kind, body string) {
		mux.HandleFunc("GET "+path, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", kind)
			_, _ = io.WriteString(w, body)
		})
	}
	text("/{$}", "text/html", page)
	text("/worker.js", "text/javascript", worker)
	mux.Handle("GET /wasm_exec.js", http.FileServer(http.Dir(support)))
	mux.HandleFunc("GET /program", func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, args[0]) })
	mux.HandleFunc("GET /arguments", func(w http.ResponseWriter, _ *http.Request) {
		// go test asks for a log of the files that a test opens, which needs a file system.
		var passed []string
		for _, arg := range args {
			if !strings.HasPrefix(arg, "-test.testlogfile") {
				passed = append(passed, arg)
			}
		}
		_ = json.NewEncoder(w).Encode(passed)
	})
	mux.HandleFunc("POST /output", func(_ http.ResponseWriter, r *http.Request) { _, _ = io.Copy(os.Stdout, r.Body) })
	mux.HandleFunc("POST /exit", func(_ http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(os.Stderr, r.Body)
		status, err := strconv.Atoi(r.URL.Query().Get("status"))
		if err != nil {
			status = 2
		}
		exited <- status
	})
	return mux
}
