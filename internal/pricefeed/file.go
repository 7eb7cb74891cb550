package pricefeed

import (
	_ "embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/clobchain/clobchain/internal/textfile"
)

const maxFileBytes = 1 << 20

// Example is the file of a new node: all comments, so the feed is off.
//
//go:embed oracle.toml
var Example string

// File returns where a node keeps its sources.
func File(home string) string { return filepath.Join(home, "config", "oracle.toml") }

// WriteExample gives a home its file, unless it has one. Only the owner may read it, as a URL may hold a key.
func WriteExample(home string) error {
	if _, err := os.Stat(File(home)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return os.WriteFile(File(home), []byte(Example), 0o600)
}

// ReadFile reads and checks a file of sources.
func ReadFile(path string) (Config, error) {
	file, err := os.Open(path)
	if err != nil {
		return Config{}, err
	}
	defer func() { _ = file.Close() }()
	config, err := read(file)
	if err != nil {
		return Config{}, fmt.Errorf("%s: %w", path, err)
	}
	return config, nil
}

func read(file io.Reader) (Config, error) {
	data, err := readAtMost(file, maxFileBytes)
	if err != nil {
		return Config{}, err
	}
	text, err := textfile.DecodeTOML(data)
	if err != nil {
		return Config{}, err
	}
	return Parse(text)
}

func readAtMost(r io.Reader, limit int) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if err == nil && len(data) > limit {
		return nil, fmt.Errorf("it has more than %d bytes", limit)
	}
	return data, err
}
