package spell

import "testing"

func TestNearest(t *testing.T) {
	names := []string{"length", "lookup", "foldr", "foldl", "map", "größe", "concatMap"}
	for name, want := range map[string]string{
		"lentgh": "length", "lenth": "length", "lengtth": "length", "LENGTH": "length", "grüße": "größe",
		"fold":      "foldl", // the first of two in the alphabet
		"foldl":     "foldr", // never the name itself
		"concetMup": "concatMap", "cancetMup": "", "ma": "", "lankup": "lookup", "fxxdr": "",
	} {
		if got, ok := Nearest(name, names); got != want || ok != (want != "") {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestNumbersInWords(t *testing.T) {
	for got, want := range map[string]string{
		Count(0, "rule"): "no rules", Count(1, "rule"): "1 rule", Count(21, "rule"): "21 rules",
		Ordinal(1): "1st", Ordinal(2): "2nd", Ordinal(23): "23rd", Ordinal(4): "4th", Ordinal(11): "11th", Ordinal(112): "112th",
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
