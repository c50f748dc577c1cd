package compile

import (
	"slices"
	"sync"

	"github.com/curryspec/curryspec/frontend/load"
	"github.com/curryspec/curryspec/frontend/resolve"
)

// A Cache keeps the latest compilation of each file, so that loads share their
// imports. The zero value is empty, and it is safe for concurrent use.
type Cache struct {
	// Linted are the files that will be loaded with Lint. They are linted when they
	// are imported too, so that one compilation serves both uses.
	Linted []string

	trees   load.Memo
	modules sync.Map
}

type cacheKey struct {
	file, module string
	lint         bool
}

type cacheEntry struct {
	imports []*module
	module  *module
}

// compile is the function compile, unless the same text has been compiled with the same imports.
func (c *Cache) compile(loaded *load.Module, imports []*module, options resolve.Options) *module {
	fresh := func() *module {
		m := compile(loaded.Name, loaded.Syntax, imports, options)
		m.synthetic = loaded.Supplied
		return m
	}
	if c == nil || options.Outer != nil || options.Occurs != nil {
		return fresh()
	}
	options.Lint = options.Lint || slices.Contains(c.Linted, loaded.Syntax.File.Name)
	key := cacheKey{loaded.Syntax.File.Name, loaded.Name, options.Lint}
	if known, ok := c.modules.Load(key); ok {
		if entry := known.(cacheEntry); entry.module.syntax == loaded.Syntax && slices.Equal(entry.imports, imports) {
			return entry.module
		}
	}
	m := fresh()
	c.modules.Store(key, cacheEntry{imports, m})
	return m
}
