package browser

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func program(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// The comment has a character that is two units long in JavaScript.
const counter = `module Count (from) where

-- 𝑛 counts up from 700.
count :: Int -> [Int] -> [Int]
count n []       = [n]
count n (x : xs) = second (Left x) (count (n + 1) xs)

second :: a -> b -> b
second _ y = y

from :: [Int] -> [Int]
from xs = PEVAL (count 700 xs)
`

func TestOriginsAndDescendants(t *testing.T) {
	p := open(t, program(t, "Count.curry", counter))
	p.expect(text("#source .selected"), "PEVAL (count 700 xs)")

	p.click("#source", "= [n]", "[")
	p.expect(text("#source .selected"), "[n]")
	p.expect(text("#residual .lit")+`.match(/^(\[\w+\])+$/) !== null`, "true")

	p.click("#source", "Left x", "Left")
	p.expect(count("#residual .lit, #residual .near"), "0")
	p.expect(text("#status"), "no descendant: it was evaluated, or is not needed")

	p.click("#residual", "xs 700", "7")
	p.expect(text("#residual .selected"), "700")
	p.expect(text("#source .lit"), "700")
	p.expect(text("#status")+".endsWith('Count.curry:12:24')", "true")

	// The addition has come through the Prelude's instance, but its origin is the user's.
	p.click("#residual", " + 1", "+")
	p.expect(text("#source .lit"), "n + 1")
	p.click("#residual", " + 1", "+")
	p.expect(text("#residual .selected")+".startsWith('let')", "true")
}

// The specializer has one copy of equal data, but each occurrence has its own descendants.
func TestEqualData(t *testing.T) {
	p := open(t, program(t, "Equal.curry", `module Equal (f) where
g :: Int -> [Int] -> (Int, [Int])
g 0 _  = (0, [])
g 1 xs = (length xs + 0, [])
g 2 _  = (0, [])
f :: Int -> [Int] -> (Int, [Int])
f n xs = PEVAL (g n xs)
`))
	for _, rule := range []string{"g 0 _  = (0, [])", "g 1 xs = (length xs + 0, [])", "g 2 _  = (0, [])"} {
		p.click("#source", rule, "[")
		p.expect(text("#residual .lit"), "[]")
	}
}

func TestKeyboard(t *testing.T) {
	p := open(t, program(t, "Count.curry", counter))
	var stops []string
	for len(stops) < 20 && !strings.HasSuffix(strings.Join(stops, " "), "tree") {
		p.press(kb.Tab)
		if id := p.value("document.activeElement.id"); id != "" {
			stops = append(stops, id)
		}
	}
	if got, want := strings.Join(stops, " "), "marks theme files source residual findings tree"; got != want {
		t.Errorf("Tab visits %s, want %s", got, want)
	}

	p.focus("#source")
	p.press(kb.ArrowRight, kb.ArrowRight)
	p.expect(text("#source .selected"), "700")
	p.press("u")
	p.expect(text("#source .selected"), "count 700 xs")
	p.press(kb.ArrowRight, kb.Enter)
	p.expect("document.activeElement.id", "residual")
	p.expect(text("#residual .selected"), "700")
	p.press(kb.Enter)
	p.expect("document.activeElement.id", "source")
	p.press(kb.Home, kb.ArrowDown)
	p.expect(text("#source .selected")+".startsWith('second')", "true")
}

func TestProcessTree(t *testing.T) {
	p := open(t, "examples/tutorial/Kmp.curry", "--abstract", "size")
	rows := p.value(count("#tree .row"))
	p.expect(count("#tree path.edge.fold")+" > 0 && "+count("#tree path.edge.whistle")+" > 0", "true")

	p.focus("#tree")
	p.press(kb.ArrowDown)
	p.expect(text("#step")+".includes('gave up[A, B]')", "true")
	p.press(kb.ArrowLeft)
	p.expect(count("#tree .row"), "1")
	p.expect("document.querySelector('#tree .row').ariaExpanded", "false")
	p.press(kb.ArrowRight)
	p.expect(count("#tree .row"), rows)

	p.press(kb.End)
	target := p.value("document.querySelector('.row[aria-selected=true] .edge').textContent.replace('fold → ', '')")
	p.press(kb.Enter)
	p.expect(text(".row[aria-selected=true] .number"), target)

	p.clickOn("#step-0 .toggle")
	p.expect(count("#tree .row"), "1")
}

func TestSeveralMarks(t *testing.T) {
	p := open(t, "examples/capsules/Main.curry")
	p.focus("#marks")
	p.press(kb.End)
	p.expect(text("#source .selected"), "PEVAL (Closures.run (sumOfSquares n))")
	p.screenshot("interpreter")
}

func TestLightAndDark(t *testing.T) {
	p := open(t, "examples/tutorial/Kmp.curry")
	p.click("#source", "_  _  = False", "False")
	p.expect(text("#residual .lit")+".startsWith('FalseFalseFalse')", "true")
	const background = "getComputedStyle(document.body).backgroundColor"
	p.prefer("light")
	p.expect(background, "rgb(255, 255, 255)")
	p.screenshot("light")
	p.prefer("dark")
	p.expect(background, "rgb(22, 25, 31)")
	p.screenshot("dark")
	p.clickOn("#theme")
	p.expect(background, "rgb(255, 255, 255)")
}

func TestTextStaysText(t *testing.T) {
	const markup = `</script><img src=x onerror=alert(1)><!-- &amp;`
	source := fmt.Sprintf("-- %s\n(</>) :: String -> String -> String\na </> b = a ++ b\nf :: String -> String\nf s = PEVAL (s </> %q)\n", markup, markup)
	p := open(t, program(t, "<b>&.curry", "module M where\n"+source))
	p.expect(text("#source .text"), "module M where\n"+source)
	p.expect(text("#residual .text")+fmt.Sprintf(".includes(%q)", markup), "true")
	p.expect(text("h1")+".endsWith('<b>&.curry')", "true")
	p.expect(count("img, b"), "0")
}

func TestNothingMarked(t *testing.T) {
	p := open(t, program(t, "Empty.curry", "data T = T\n"))
	p.expect(text("#findings")+".includes('nothing was specialized')", "true")
	p.focus("#source")
	p.press(kb.ArrowRight, kb.Enter, "n", kb.Tab, kb.Tab, kb.Tab, kb.ArrowDown)
}

// Without abstraction this tree has a node for each number.
func TestThousandsOfNodes(t *testing.T) {
	p := open(t, "examples/tutorial/Power.curry", "-e", `\n -> length [k | k <- [1 .. 1100], k > n]`, "--abstract", "none")
	p.expect("data.marks[0].steps.length > 1000", "true")
	p.focus("#tree")
	p.press(kb.Home, "*", kb.End)
	p.expect(text(".row[aria-selected=true] .number"), p.value("data.marks[0].steps.length"))
	p.expect(count("#tree .row")+" < 60", "true")
	p.expect(`(() => {
		const row = document.querySelector('.row[aria-selected=true]').getBoundingClientRect();
		const pane = document.getElementById('tree').getBoundingClientRect();
		return pane.top <= row.top && row.bottom <= pane.bottom + 1;
	})()`, "true")
	p.screenshot("large")
}
