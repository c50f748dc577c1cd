package cpm

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A version is MAJOR.MINOR.PATCH, perhaps with the name of a pre-release.
type version struct {
	numbers [3]int
	pre     string
}

const versionPattern = `(\d{1,9})\.(\d{1,9})\.(\d{1,9})(?:-(\S+))?`

var comparisonSyntax = regexp.MustCompile(`^\s*(<=|>=|~>|[<>=~^]?)\s*` + versionPattern + `\s*$`)

// parse reads a version after an operator, which may be missing.
func parse(text string) (operator string, v version, ok bool) {
	parts := comparisonSyntax.FindStringSubmatch(text)
	if parts == nil {
		return "", v, false
	}
	for i := range v.numbers {
		v.numbers[i], _ = strconv.Atoi(parts[i+2])
	}
	v.pre = parts[5]
	return parts[1], v, true
}

// compare orders versions. A pre-release comes before its release; among
// pre-releases, numbers come first, and then shorter names.
func (v version) compare(w version) int {
	key := func(pre string) (rank int, text string) {
		switch {
		case pre == "":
			return 2, ""
		case strings.Trim(pre, "0123456789") == "":
			return 0, strings.TrimLeft(pre, "0")
		default:
			return 1, pre
		}
	}
	r, s := key(v.pre)
	q, t := key(w.pre)
	return cmp.Or(slices.Compare(v.numbers[:], w.numbers[:]), r-q, len(s)-len(t), strings.Compare(s, t))
}

// allows reports whether a version meets a constraint such as ">= 1.2.0, < 2.0.0 || ^3.1.0".
// What cannot be read rules nothing out.
func allows(constraint, text string) bool {
	_, v, ok := parse(text)
	return !ok || slices.ContainsFunc(strings.Split(constraint, "||"), func(conjunction string) bool {
		return !slices.ContainsFunc(strings.Split(conjunction, ","), v.violates)
	})
}

func (v version) violates(comparison string) bool {
	operator, bound, ok := parse(comparison)
	if !ok {
		return false
	}
	if (v.pre == "") != (bound.pre == "") { // a pre-release must be asked for
		return true
	}
	switch order := v.compare(bound); operator {
	case "<":
		return order >= 0
	case "<=":
		return order > 0
	case ">":
		return order <= 0
	case ">=":
		return order < 0
	case "^":
		return order < 0 || v.numbers[0] != bound.numbers[0]
	case "~", "~>":
		return order < 0 || v.numbers[0] != bound.numbers[0] || v.numbers[1] != bound.numbers[1]
	default:
		return order != 0
	}
}
