package main

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A panel is bars on a logarithmic scale. They start at a factor of 1.
type panel struct {
	title, unit string
	bars        []bar
}

type bar struct {
	name   string
	factor float64
}

// The columns of the tables speed and haskell that the chart shows.
const (
	speedUpColumn = 3
	twinColumn    = 5
)

// chartOf draws a page's tables, so the two agree even if only one table has been measured again.
func chartOf(page string) []byte {
	haskell := barsOf(page, "haskell", twinColumn)
	for i := range haskell {
		haskell[i].factor = 1 / haskell[i].factor
	}
	return drawChart(
		panel{"Speed-up from specializing", "--pe auto against --pe simple", barsOf(page, "speed", speedUpColumn)},
		panel{"Speed against Haskell", "--pe auto against ghc -O2", haskell})
}

// barsOf returns a bar for each row of a table that has a number in a column.
func barsOf(page, name string, column int) (bars []bar) {
	_, table, _, _ := cutTable(page, name)
	for line := range strings.Lines(table) {
		cells := strings.Split(strings.TrimPrefix(line, "| "), " |")
		if column >= len(cells) {
			continue
		}
		if factor, err := strconv.ParseFloat(strings.TrimSpace(cells[column]), 64); err == nil && factor > 0 {
			bars = append(bars, bar{cells[0], factor})
		}
	}
	return bars
}

// The layout, in pixels.
const (
	panelWidth = 440
	nameWidth  = 150
	plotWidth  = 220
	titleSpace = 60
	rowHeight  = 19
)

func drawChart(panels ...panel) []byte {
	panels = slices.DeleteFunc(panels, func(p panel) bool { return len(p.bars) == 0 })
	rows := 0
	for _, p := range panels {
		rows = max(rows, len(p.bars))
	}
	var b bytes.Buffer
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="12" fill="#24292f">`+"\n",
		len(panels)*panelWidth, titleSpace+(rows+1)*rowHeight)
	b.WriteString(`<rect width="100%" height="100%" rx="6" fill="#fff"/>` + "\n")
	for i, p := range panels {
		fmt.Fprintf(&b, `<g transform="translate(%d)">`+"\n", i*panelWidth)
		p.draw(&b)
		b.WriteString("</g>\n")
	}
	b.WriteString("</svg>\n")
	return b.Bytes()
}

func (p panel) draw(b *bytes.Buffer) {
	bars := slices.SortedStableFunc(slices.Values(p.bars), func(x, y bar) int { return cmp.Compare(y.factor, x.factor) })
	low, high := math.Log(min(1, bars[len(bars)-1].factor)), math.Log(max(2, bars[0].factor))
	place := func(factor float64) float64 { return nameWidth + plotWidth*(math.Log(factor)-low)/(high-low) }
	fmt.Fprintf(b, `<text x="16" y="26" font-size="15" font-weight="bold">%s</text>`+"\n", html.EscapeString(p.title))
	fmt.Fprintf(b, `<text x="16" y="44" fill="#57606a">%s, logarithmic; right is faster</text>`+"\n", html.EscapeString(p.unit))
	for i, bar := range bars {
		y, colour := titleSpace+i*rowHeight, "#2f6fbf"
		if bar.factor < 1 {
			colour = "#c8702a"
		}
		left, right := place(min(1, bar.factor)), place(max(1, bar.factor))
		fmt.Fprintf(b, `<text x="%d" y="%d" text-anchor="end">%s</text>`, nameWidth-8, y+11, html.EscapeString(bar.name))
		fmt.Fprintf(b, `<rect x="%.1f" y="%d" width="%.1f" height="14" fill="%s"/>`, left, y, right-left, colour)
		fmt.Fprintf(b, `<text x="%.1f" y="%d">%.*f×</text>`+"\n", right+5, y+11, max(0, 2-int(math.Log10(max(1, bar.factor)))), bar.factor)
	}
	fmt.Fprintf(b, `<path d="M%.1f %dv%d" stroke="#57606a"/>`+"\n", place(1), titleSpace-4, len(bars)*rowHeight+4)
}
