package compile

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/curryspec/curryspec/frontend/load"
	"github.com/curryspec/curryspec/internal/driver/libcache"
)

func TestLibraryIsWellFormed(t *testing.T) {
	modules, err := Library(load.LibraryModules()...)
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range modules {
		if err := verify(modules, m); err != nil {
			t.Error(err)
		}
	}
}

// The entry must be equal in every field, so a field that the cache forgets fails here.
func TestCacheReturnsWhatWasCompiled(t *testing.T) {
	cache := libcache.Cache{Dir: filepath.Join(t.TempDir(), "entries")}
	for _, name := range load.LibraryModules() {
		compiled := loadLibrary(name, cache)
		entry, ok := cache.Load(name, load.LibraryFile(name), libraryInterface)
		if !ok {
			t.Fatalf("%s was not stored", name)
		}
		if !reflect.DeepEqual(entry.Code, compiled.code) || !reflect.DeepEqual(entry.Names, compiled.names) {
			t.Errorf("%s is not as it was compiled", name)
		}
	}
}

func TestDamagedCacheIsRepaired(t *testing.T) {
	const name = "Data.Maybe"
	cache := libcache.Cache{Dir: filepath.Join(t.TempDir(), "entries")}
	want := loadLibrary(name, cache).code
	path := filepath.Join(cache.Dir, name)
	sound, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	flipped := append([]byte(nil), sound...)
	flipped[len(flipped)/2] ^= 1
	for _, damaged := range [][]byte{nil, sound[:2], sound[:len(sound)-1], flipped} {
		if err := os.WriteFile(path, damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(loadLibrary(name, cache).code, want) {
			t.Errorf("a damaged entry of %d bytes changed the result", len(damaged))
		}
		if now, _ := os.ReadFile(path); !reflect.DeepEqual(now, sound) {
			t.Errorf("a damaged entry of %d bytes was not replaced", len(damaged))
		}
	}
}

func TestUnwritableCacheIsIgnored(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(file, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if m := loadLibrary("Data.Maybe", libcache.Cache{Dir: filepath.Join(file, "entries")}); m.code == nil {
		t.Fatal(&m.diags)
	}
}

func BenchmarkPrelude(b *testing.B) {
	for name, cache := range map[string]libcache.Cache{"compiled": {}, "cached": {Dir: filepath.Join(b.TempDir(), "entries")}} {
		b.Run(name, func(b *testing.B) {
			loadLibrary("Prelude", cache)
			for b.Loop() {
				loadLibrary("Prelude", cache)
			}
		})
	}
}
