package libraries

import (
	"bytes"
	"math/rand/v2"
	"testing"
	"text/template"
)

var letterTemplate = template.Must(template.ParseFiles("../../examples/go/letter/letter.tmpl"))

// letters returns some with nothing to escape, and some without a name or a line.
func letters() (all []Letter) {
	r := rand.New(rand.NewPCG(3, 3))
	for range inputs {
		l := Letter{Name: pick(r, "Grace Hopper", "Jürgen <Admin>", "", "O'Brien"), Number: r.IntN(1e6), Member: r.IntN(2) == 0}
		for range r.IntN(9) {
			line := Line{Title: pick(r, "Salt & pepper", "Tea, loose", "Jalapeños"), Count: 1 + r.IntN(12), Cents: r.IntN(3000), Late: r.IntN(8) == 0}
			l.Lines, l.Total = append(l.Lines, line), l.Total+line.Count*line.Cents
		}
		l.Remarks = []string{`Leave it with "Bo".`}[:r.IntN(2)]
		all = append(all, l)
	}
	return all
}

func TestSameLetters(t *testing.T) {
	for _, l := range letters() {
		var want bytes.Buffer
		if err := letterTemplate.Execute(&want, l); err != nil {
			t.Fatal(err)
		}
		if got, err := Render(nil, l); err != nil || string(got) != want.String() {
			t.Fatalf("%+v: got %q, %v; want %q", l, got, err, &want)
		}
	}
}

// One operation writes one letter into a buffer that is used again.
func BenchmarkTemplate(b *testing.B) {
	all, buffer := letters(), bytes.NewBuffer(make([]byte, 0, 4096))
	b.Run("generated", func(b *testing.B) {
		b.ReportAllocs()
		for i := range b.N {
			if _, err := Render(buffer.AvailableBuffer(), all[i%inputs]); err != nil {
				b.Fatal(err)
			}
		}
	})
	b.Run("template", func(b *testing.B) {
		b.ReportAllocs()
		for i := range b.N {
			buffer.Reset()
			if err := letterTemplate.Execute(buffer, &all[i%inputs]); err != nil {
				b.Fatal(err)
			}
		}
	})
}
