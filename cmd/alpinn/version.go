package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"alpinn/core"
)

// version names the release and, in a build from a clone, the commit.
func version() string {
	commit := ""
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, s := range info.Settings {
			if s.Key == "vcs.revision" {
				commit = fmt.Sprintf("commit %.10s, ", s.Value)
			}
		}
	}
	return fmt.Sprintf("alpinn %s (%s%s/%s)", core.Version, commit, runtime.GOOS, runtime.GOARCH)
}
