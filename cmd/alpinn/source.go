package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"alpinn/core/problem"
	"alpinn/public/examples"
)

// maxFile is the most that is read of any file. Each reader has its own, lower limit, which it names.
const maxFile = 512 << 20

// source is a problem's text, and where its tables are found.
type source struct {
	name  string
	text  []byte
	files problem.Files
}

// open finds a problem: a file, standard input, or a built-in example.
func open(name string, c *console) (source, error) {
	beside := func(table string) ([]byte, error) {
		if !filepath.IsAbs(table) {
			table = filepath.Join(filepath.Dir(name), table)
		}
		return readFile(table)
	}
	if name == "-" {
		text, err := readAll(c.in)
		return source{"stdin", text, beside}, err
	}
	text, err := readFile(name)
	if example, ok := examples.Text(name); ok && err != nil {
		return source{name, example, exampleFile}, nil
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no file or example %q; the examples are %s", name, strings.Join(examples.Names(), ", "))
	}
	return source{name, text, beside}, err
}

func exampleFile(name string) ([]byte, error) {
	if content, ok := examples.File(name); ok {
		return content, nil
	}
	return nil, fs.ErrNotExist
}

func readFile(name string) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readAll(file)
}

func readAll(from io.Reader) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(from, maxFile+1))
	if len(content) > maxFile {
		return nil, fmt.Errorf("the file is past the limit of %d MiB", maxFile>>20)
	}
	return content, err
}
