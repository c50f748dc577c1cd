package compile

import "testing"

func TestCacheSharesImportsUntilTheyChange(t *testing.T) {
	sources := map[string]string{"A.curry": "import B\na = b", "B.curry": "import C\nb = c", "C.curry": "c = 'c'"}
	cache := &Cache{Linted: []string{"B.curry"}}
	load := func(path string) *Unit {
		u, err := Load(path, Config{Sources: sources, Cache: cache, Lint: true})
		if err != nil {
			t.Fatal(err)
		}
		return u
	}
	if load("A.curry").modules["B"] != load("B.curry").main {
		t.Error("B was compiled twice")
	}
	sources["C.curry"] = "c = True"
	if got, err := load("A.curry").TypeOf("a"); got != "Bool" {
		t.Errorf("after C has changed, a has the type %s (%v)", got, err)
	}
}
