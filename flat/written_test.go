package flat

import "testing"

func TestWritten(t *testing.T) {
	for name, want := range map[string]string{
		"map": "map", ".": ".", "$##": "$##",
		"f.go.12": "go", "f._#lambda3": "f", ".._#lambda1": ".",
		"_impl#toEnum#Prelude.Enum#Prelude.Bool#":    "toEnum",
		"_impl#<#>#M.C#[]#0##._#each2":               "<#>",
		"_impl#show#Prelude.Show#Prelude.Int#.pad.1": "pad",
		"_def#==#Prelude.Eq":                         "==",
	} {
		if got := Prelude(name).Written(); got != want {
			t.Errorf("%s is written %s, want %s", name, got, want)
		}
	}
}
