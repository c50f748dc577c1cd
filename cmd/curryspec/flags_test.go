package main

import "testing"

func TestSizeFlag(t *testing.T) {
	for text, want := range map[string]sizeFlag{
		"500": 500 << 20, "500M": 500 << 20, "1.5g": 3 << 29, "4GB": 4 << 30, "2 GiB": 2 << 30, "2048k": 2 << 20,
		"": 0, "G": 0, "0": 0, "-1G": 0, "100B": 0, "1K": 0, "NaN": 0, "Inf": 0, "1e30": 0, "4GG": 0, "ſ": 0,
	} {
		var got sizeFlag
		if err := got.Set(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%q gives %d and error %v, want %d", text, got, err, want)
		}
	}
}
