package libraries

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"
)

// matchers are in the order of patterns.txt.
var matchers = [...]func(string) (bool, error){IsEmail, IsVersion, IsAlert}

func compilePatterns(t testing.TB) (patterns []*regexp.Regexp) {
	text, err := os.ReadFile("../../examples/go/matcher/patterns.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		name, pattern, _ := strings.Cut(line, " ")
		if pattern = strings.TrimSpace(pattern); name != "alert" {
			pattern = "^(?:" + pattern + ")$"
		}
		patterns = append(patterns, regexp.MustCompile(pattern))
	}
	return patterns
}

// texts returns an address, a version and a log line for each operation. About half match.
func texts() (all [][len(matchers)]string) {
	r := rand.New(rand.NewPCG(2, 2))
	for range inputs {
		all = append(all, [...]string{
			pick(r, "ada", "grace.hopper", "dev_ops+alerts", "no reply") + "@" + pick(r, "example.com", "mail.example.org", "localhost"),
			fmt.Sprintf("v%d.%d.%d%s", r.IntN(3), r.IntN(30), r.IntN(3000), pick(r, "", "-rc.1", "-", ".0")),
			fmt.Sprintf("2024-01-31T09:15:%02d WARN worker=%d request to the billing store %s after %d%s",
				r.IntN(60), r.IntN(30), pick(r, "timeout", "timed out", "refused", "finished"), r.IntN(3000), pick(r, "ms", "µs", "m")),
		})
	}
	return all
}

func TestSameMatches(t *testing.T) {
	patterns := compilePatterns(t)
	for _, three := range texts() {
		for i, text := range three {
			if got, err := matchers[i](text); got != patterns[i].MatchString(text) || err != nil {
				t.Fatalf("%s on %q: got %v, %v", patterns[i], text, got, err)
			}
		}
	}
}

// One operation matches one address, one version and one log line.
func BenchmarkMatcher(b *testing.B) {
	all, patterns := texts(), compilePatterns(b)
	b.Run("generated", func(b *testing.B) {
		b.ReportAllocs()
		for n := range b.N {
			for i, text := range &all[n%inputs] {
				if _, err := matchers[i](text); err != nil {
					b.Fatal(err)
				}
			}
		}
	})
	b.Run("regexp", func(b *testing.B) {
		b.ReportAllocs()
		for n := range b.N {
			for i, text := range &all[n%inputs] {
				patterns[i].MatchString(text)
			}
		}
	})
}
