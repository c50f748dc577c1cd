// Release builds the archives of a release, and their checksums. Start it in
// the project's root:
//
//	go run ./internal/release [-o DIR] [-only OS/ARCH] VERSION
//
// The same tree, version and Go toolchain give the same bytes.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/curryspec/curryspec/internal/host/outfile"
)

var (
	platforms = []string{"linux/amd64", "linux/arm64", "darwin/amd64", "darwin/arm64", "windows/amd64", "windows/arm64"}
	documents = []string{"LICENSE", "README.md", "docs", "examples"}
	// completions pairs each shell with the file name that it looks for.
	completions = [][2]string{{"bash", "curryspec.bash"}, {"zsh", "_curryspec"}, {"fish", "curryspec.fish"}, {"powershell", "curryspec.ps1"}}
	// epoch is the date of every entry.
	epoch = time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
)

type entry struct {
	name string
	mode fs.FileMode
	data []byte
}

func main() {
	dir := flag.String("o", "dist", "write the archives to `DIR`")
	flag.Func("only", "build for one platform, `OS/ARCH`", func(platform string) error {
		platforms = []string{platform}
		return nil
	})
	flag.Parse()
	if flag.NArg() != 1 || !regexp.MustCompile(`^v\d[\w.+-]*$`).MatchString(flag.Arg(0)) {
		fmt.Fprintln(os.Stderr, "usage: go run ./internal/release [-o DIR] [-only OS/ARCH] v1.2.3")
		os.Exit(2)
	}
	if err := release(*dir, flag.Arg(0)); err != nil {
		fmt.Fprintln(os.Stderr, "release:", err)
		os.Exit(1)
	}
}

func release(dir, version string) error {
	common, err := commonEntries()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, platform := range platforms {
		system, arch, _ := strings.Cut(platform, "/")
		binary, err := build(system, arch, version)
		if err != nil {
			return err
		}
		folder := strings.Join([]string{"curryspec", version, system, arch}, "-")
		name, pack := folder+".tar.gz", packTar
		if system == "windows" {
			name, pack = folder+".zip", packZip
			binary.name += ".exe"
		}
		archive, err := pack(folder, append([]entry{binary}, common...))
		if err != nil {
			return err
		}
		if err := outfile.Write(filepath.Join(dir, name), archive); err != nil {
			return err
		}
		fmt.Println(filepath.Join(dir, name))
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(archive), name)
	}
	return outfile.Write(filepath.Join(dir, "SHA256SUMS"), sums)
}

// output runs a command with more environment.
func output(environment []string, command ...string) ([]byte, error) {
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Env, cmd.Stderr = append(os.Environ(), environment...), os.Stderr
	data, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", strings.Join(command, " "), err)
	}
	return data, nil
}

// commonEntries returns the documents that git knows, the completion scripts,
// and the licences of the modules in the binary.
func commonEntries() (entries []entry, err error) {
	tracked, err := output(nil, append([]string{"git", "ls-files", "-z", "--"}, documents...)...)
	if err != nil {
		return nil, err
	}
	for path := range strings.FieldsFuncSeq(string(tracked), func(r rune) bool { return r == 0 }) {
		data, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry{path, 0o644, data})
	}
	for _, c := range completions {
		script, err := output(nil, "go", "run", "./cmd/curryspec", "completion", c[0])
		if err != nil {
			return nil, err
		}
		entries = append(entries, entry{"completion/" + c[1], 0o644, script})
	}
	notices, err := licences()
	return append(entries, entry{"THIRD_PARTY_LICENSES", 0o644, notices}), err
}

// licences asks for Windows, which links the most modules.
func licences() (text []byte, err error) {
	modules, err := output([]string{"GOOS=windows"}, "go", "list", "-deps", "-f",
		`{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}`, "./cmd/curryspec")
	if err != nil {
		return nil, err
	}
	seen := map[string]bool{}
	for line := range strings.Lines(string(modules)) {
		module, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		if seen[module] {
			continue
		}
		seen[module] = true
		paths, _ := filepath.Glob(filepath.Join(dir, "[LC][IO][CP][EY][NI]*")) // LICENSE or COPYING
		if len(paths) == 0 {
			return nil, fmt.Errorf("the module %s has no licence file", module)
		}
		licence, err := os.ReadFile(paths[0])
		if err != nil {
			return nil, err
		}
		text = fmt.Appendf(text, "== %s\n\n%s\n", module, licence)
	}
	return text, nil
}

func build(system, arch, version string) (binary entry, err error) {
	dir, err := os.MkdirTemp("", "curryspec-release")
	if err != nil {
		return binary, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	path := filepath.Join(dir, "curryspec")
	_, err = output([]string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + arch},
		"go", "build", "-trimpath", "-buildvcs=false", "-ldflags", "-s -w -X main.version="+version, "-o", path, "./cmd/curryspec")
	if err != nil {
		return binary, err
	}
	data, err := os.ReadFile(path)
	return entry{"curryspec", 0o755, data}, err
}

func packTar(folder string, entries []entry) ([]byte, error) {
	var b bytes.Buffer
	compressed := gzip.NewWriter(&b)
	w := tar.NewWriter(compressed)
	for _, e := range entries {
		if err := w.WriteHeader(&tar.Header{Name: folder + "/" + e.name, Mode: int64(e.mode), Size: int64(len(e.data)), ModTime: epoch}); err != nil {
			return nil, err
		}
		if _, err := w.Write(e.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(w.Close(), compressed.Close())
	return b.Bytes(), err
}

func packZip(folder string, entries []entry) ([]byte, error) {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, e := range entries {
		header := &zip.FileHeader{Name: folder + "/" + e.name, Method: zip.Deflate, Modified: epoch}
		header.SetMode(e.mode)
		file, err := w.CreateHeader(header)
		if err == nil {
			_, err = file.Write(e.data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := w.Close()
	return b.Bytes(), err
}
