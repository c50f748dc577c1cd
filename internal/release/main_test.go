package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"testing"
)

var program = entry{name: "bin/tool", mode: 0o755, data: []byte("text")}

func TestZipHoldsItsEntries(t *testing.T) {
	data, err := packZip("tool-v1", []entry{program})
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	if text, err := fs.ReadFile(archive, "tool-v1/bin/tool"); string(text) != "text" || archive.File[0].Mode() != 0o755 {
		t.Errorf("got %q with the mode %v (%v)", text, archive.File[0].Mode(), err)
	}
}

func TestTarHoldsItsEntriesWithAFixedDate(t *testing.T) {
	data, err := packTar("tool-v1", []entry{program})
	if err != nil {
		t.Fatal(err)
	}
	unpacked, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	archive := tar.NewReader(unpacked)
	header, err := archive.Next()
	if err != nil {
		t.Fatal(err)
	}
	text, err := io.ReadAll(archive)
	if header.Name != "tool-v1/bin/tool" || header.Mode != 0o755 || !header.ModTime.Equal(epoch) || string(text) != "text" {
		t.Errorf("got %q under %+v (%v)", text, header, err)
	}
}
