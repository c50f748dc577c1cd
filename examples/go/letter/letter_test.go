package letter

import (
	"bytes"
	"math/rand/v2"
	"strconv"
	"testing"
	"text/template"
)

var _ func([]byte, Letter) ([]byte, error) = Render

var escapes = [256]string{'<': "&lt;", '>': "&gt;", '&': "&amp;", '"': "&#34;", '\'': "&#39;", 0: "\uFFFD"}

func appendHTML(dst []byte, s string) []byte {
	for i := range len(s) {
		if e := escapes[s[i]]; e != "" {
			dst = append(dst, e...)
		} else {
			dst = append(dst, s[i])
		}
	}
	return dst
}

// direct is letter.tmpl, written in Go.
func direct(dst []byte, l Letter) ([]byte, error) {
	dst = append(strconv.AppendInt(append(dst, "<h1>Order "...), l.Number, 10), "</h1>\n<p>Dear "...)
	if dst = appendHTML(dst, l.Name); l.Name == "" {
		dst = append(dst, "customer"...)
	}
	if dst = append(dst, ",</p>\n<p>thank you for your order"...); l.Member {
		dst = append(dst, ", and for being a member"...)
	}
	dst = append(dst, ".</p>\n<table>\n"...)
	for _, line := range l.Lines {
		dst = append(strconv.AppendInt(append(dst, "<tr><td>"...), int64(line.Count), 10), "</td><td>"...)
		if dst = appendHTML(dst, line.Title); line.Late {
			dst = append(dst, " <em>(follows later)</em>"...)
		}
		dst = append(strconv.AppendInt(append(dst, "</td><td>"...), int64(line.Cents), 10), "</td></tr>\n"...)
	}
	if len(l.Lines) == 0 {
		dst = append(dst, "<tr><td>It is empty.</td></tr>\n"...)
	}
	dst = append(strconv.AppendInt(append(dst, "</table>\n<p>"...), int64(len(l.Lines)), 10), " items, "...)
	dst = append(strconv.AppendInt(dst, int64(l.Total), 10), " cents in all.</p>\n"...)
	for _, remark := range l.Remarks {
		dst = append(appendHTML(append(dst, "<p>"...), remark), "</p>\n"...)
	}
	return append(dst, '\n'), nil
}

func pick[T any](r *rand.Rand, xs ...T) T { return xs[r.IntN(len(xs))] }

func letters(n int) (all []Letter) {
	r := rand.New(rand.NewPCG(1, 1))
	for range n {
		l := Letter{Name: pick(r, "Ada Lovelace", "Zoë O'Neill", "", "<script>", "a\x00\xff"), Number: r.Int64N(1e7), Member: r.IntN(3) == 0}
		for range r.IntN(7) {
			line := Line{pick(r, "Pen & ink", `A 12" ruler`, "Notebook, ruled", "Crème brûlée torch"), 1 + r.IntN(4), r.IntN(6000), r.IntN(5) == 0}
			l.Lines, l.Total = append(l.Lines, line), l.Total+line.Count*line.Cents
		}
		l.Remarks = []string{"Please ring twice.", "It's a gift <3"}[:r.IntN(3)]
		all = append(all, l)
	}
	return all
}

func TestAgreesWithTextTemplate(t *testing.T) {
	library := template.Must(template.ParseFiles("letter.tmpl"))
	for _, l := range letters(500) {
		want := bytes.NewBufferString("> ")
		if err := library.Execute(want, l); err != nil {
			t.Fatal(err)
		}
		for _, render := range []func([]byte, Letter) ([]byte, error){Render, direct} {
			if got, err := render([]byte("> "), l); err != nil || string(got) != want.String() {
				t.Fatalf("%+v: got %q, %v; want %q", l, got, err, want)
			}
		}
	}
}

// One operation writes one letter.
func benchmark(b *testing.B, render func([]byte, Letter) ([]byte, error)) {
	all, buffer := letters(1024), make([]byte, 0, 4096)
	b.ReportAllocs()
	for i := 0; b.Loop(); i++ {
		if _, err := render(buffer, all[i%len(all)]); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkGenerated(b *testing.B) { benchmark(b, Render) }
func BenchmarkDirect(b *testing.B)    { benchmark(b, direct) }
