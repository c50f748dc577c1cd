package measure

import (
	"bytes"
	"os/exec"
	"runtime"
	"testing"
	"time"
)

func spread(milliseconds ...time.Duration) Spread {
	var samples []Sample
	for _, ms := range milliseconds {
		samples = append(samples, Sample{Time: ms * time.Millisecond})
	}
	return SpreadOf(samples)
}

func TestSpread(t *testing.T) {
	if got, want := spread(4000, 1000, 9000, 2000), (Spread{Median: 3, Min: 1, Max: 9}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWithinNoise(t *testing.T) {
	for _, c := range []struct {
		a, b Spread
		want bool
	}{
		{spread(100, 120), spread(110, 300), true},
		{spread(1000), spread(1020), true},
		{spread(1), spread(2), true},
		{spread(100, 120), spread(130, 140), false},
	} {
		if WithinNoise(c.a, c.b) != c.want || WithinNoise(c.b, c.a) != c.want {
			t.Errorf("WithinNoise(%v, %v) should be %t both ways", c.a, c.b, c.want)
		}
	}
}

func TestPeakLeavesOutTheParent(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux mixes the two")
	}
	ballast := bytes.Repeat([]byte{1}, 64<<20)
	sample, err := Process(exec.Command("sleep", "0.2"))
	if err != nil || sample.Peak == 0 || sample.Peak >= int64(len(ballast)) {
		t.Errorf("peak %d, error %v", sample.Peak, err)
	}
	runtime.KeepAlive(ballast)
}
