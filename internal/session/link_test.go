package session

import (
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"

	"alpinn/internal/settings"
	"alpinn/internal/sketch"
)

var shared = Scene{
	Text: "# ∂ <b>\n" + wave, Settings: settings.Values{"beta": "20"}, Methods: []string{"plain", "al"},
	View: sketch.View{Kind: "surface", Unknown: "u", Beside: "error", Slices: map[string]float64{"t": 0.5}, Multipliers: true},
	Look: &Look{true, -0.5, 0.25, 2},
}

func TestALinkOfVersion1StillOpens(t *testing.T) {
	link, err := os.ReadFile("testdata/link-1.txt")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := ReadLink(strings.TrimSpace(string(link))); err != nil || !reflect.DeepEqual(got, shared) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestALinkOpensWholeOrNotAtAll(t *testing.T) {
	link, _ := shared.Link()
	if got, err := ReadLink(link); err != nil || !reflect.DeepEqual(got, shared) {
		t.Errorf("got %+v, %v", got, err)
	}
	for length := range len(link) {
		if _, err := ReadLink(link[:length]); !errors.Is(err, errBrokenLink) {
			t.Fatalf("%d of %d characters: %v", length, len(link), err)
		}
	}
	if _, err := ReadLink("2" + link[1:]); !errors.Is(err, errNewerLink) {
		t.Errorf("version 2: %v", err)
	}
	if _, err := (Scene{Text: strings.Repeat("x", largestLink)}).Link(); !errors.Is(err, errLargeLink) {
		t.Errorf("a huge text: %v", err)
	}
}

func FuzzReadLink(f *testing.F) {
	link, _ := shared.Link()
	f.Add(link)
	f.Fuzz(func(t *testing.T, link string) {
		if scene, err := ReadLink(link); err != nil && !reflect.DeepEqual(scene, Scene{}) {
			t.Errorf("got part of a scene with %v", err)
		}
	})
}
