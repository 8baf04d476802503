// Package public holds the page. `make site` builds it into the folder site.
package public

import (
	"embed"
	"io/fs"
	"strings"
)

//go:embed all:site
var built embed.FS

// Site is the built page. It has no index.html unless `make site` ran before this package was compiled.
func Site() fs.FS {
	site, err := fs.Sub(built, "site")
	if err != nil {
		panic(err) // only a malformed folder name fails
	}
	return site
}

//go:embed policy.txt
var policy string

// Policy is the strictest Content-Security-Policy under which the page works.
func Policy() string { return strings.TrimSpace(policy) }
