package flat

import "testing"

func TestWritten(t *testing.T) {
	for name, want := range map[string]string{
		"map":                                    "map",
		".":                                      ".",
		"==.":                                    "==.",
		"_impl#==#Prelude.Eq#Prelude.Int#":       "==",
		"_impl##+#M.C#M.T#":                      "#+",
		"_def#show#Prelude.Show":                 "show",
		"f.go.2":                                 "f.go",
		"f._#lambda3":                            "f.λ",
		"f._#alt1":                               "f",
		"_impl#show#Prelude.Show#M.T#.go.1":      "show.go",
		"_def#show#Prelude.Show.go.1":            "show.go",
		"_impl#>>=#Prelude.Monad#M.T#._#lambda1": ">>=.λ",
		"#.go.1":                                 "#.go",
	} {
		if got := (QName{"M", name}).Written(); got != want {
			t.Errorf("%s is written %s, want %s", name, got, want)
		}
	}
}
