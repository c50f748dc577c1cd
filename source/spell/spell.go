// Package spell has the wording that messages share: the name that a misspelt
// one was meant to be, and counts with their nouns.
//
// It is a part of curryspec's implementation, not an API for other programs.
package spell

import (
	"fmt"
	"strings"
)

const (
	// longest is the length of the longest name that is compared.
	longest = 100
	// mostEdits is the most by which a misspelling differs, however long the name.
	mostEdits = 2
)

// Nearest returns the candidate that differs least from name, if one differs in
// few of its letters. Of equally near ones it takes the first in the alphabet.
func Nearest(name string, candidates []string) (nearest string, ok bool) {
	letters := []rune(strings.ToLower(name))
	best := min(len(letters)/3, mostEdits)
	for _, candidate := range candidates {
		other := []rune(strings.ToLower(candidate))
		if candidate == name || len(letters) > longest || max(len(other)-len(letters), len(letters)-len(other)) > best {
			continue
		}
		if d := distance(letters, other); d < best || d == best && (!ok || candidate < nearest) {
			nearest, best, ok = candidate, d, true
		}
	}
	return nearest, ok
}

// distance counts the insertions, deletions, changes and swaps of neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			change := 1
			if a[i] == b[j] {
				change = 0
			}
			row[j+1] = min(old[j]+change, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// Count returns "no arguments", "1 argument", "2 arguments" and so on.
func Count(n int, noun string) string {
	switch n {
	case 0:
		return "no " + noun + "s"
	case 1:
		return "1 " + noun
	default:
		return fmt.Sprintf("%d %ss", n, noun)
	}
}

// Ordinal returns "1st", "2nd" and so on.
func Ordinal(n int) string {
	suffix := "th"
	if last := n % 10; 1 <= last && last <= 3 && n/10%10 != 1 {
		suffix = []string{"st", "nd", "rd"}[last-1]
	}
	return fmt.Sprint(n, suffix)
}
