package eval

import (
	"embed"
	"encoding/base64"
	"slices"

	"github.com/curryspec/curryspec/lower"
	"github.com/curryspec/curryspec/rt"
)

// Encode returns the interpreted functions of code as text for [Data.Decode],
// and the compiled ones that they call, in the order in which that wants them.
func Encode(code *lower.Code) (text string, called []*lower.Func) {
	l := newLoader(code)
	l.mixed = true
	indices := make(map[*function]int, len(l.funcs))
	for i := range l.funcs {
		indices[&l.funcs[i]] = i
	}
	c, count := &rt.Codec{Writing: true}, len(l.funcs)
	rt.Numbers(c, &count)
	isCalled := make([]bool, count)
	for _, f := range code.Funcs {
		if !f.Interpreted {
			continue
		}
		l.function(f)
		body := bodyCodec{
			Codec: &rt.Codec{Writing: true}, data: &Data{funcs: l.funcs}, fn: l.fn,
			positions: map[*instr]int{}, indices: indices,
		}
		body.body()
		(&record{index: f.Index, frames: l.frames, body: body.Data}).code(c, l.funcs)
		for _, in := range body.instrs {
			if in.op == opCompiled {
				isCalled[indices[in.fn]] = true
			}
		}
	}
	called = slices.DeleteFunc(slices.Clone(code.Funcs), func(f *lower.Func) bool { return !isCalled[f.Index] })
	for _, f := range called {
		l.funcs[f.Index].registers = 1 + len(f.Params)
		(&record{index: f.Index, compiled: true}).code(c, l.funcs)
	}
	return base64.StdEncoding.EncodeToString(c.Data), called
}

//go:embed data.go entry.go exec.go scalar.go
var copied embed.FS

// Source returns, by their paths in this module, the files that [Data] needs besides package rt.
func Source() []rt.SourceFile {
	files := []rt.SourceFile{{Name: "lower/op.go", Text: lower.OpSource}}
	entries, _ := copied.ReadDir(".") // embedded files can always be read
	for _, entry := range entries {
		text, _ := copied.ReadFile(entry.Name())
		files = append(files, rt.SourceFile{Name: "eval/" + entry.Name(), Text: text})
	}
	return files
}
