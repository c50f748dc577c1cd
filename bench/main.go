// Bench measures curryspec, and prints the tables of docs/performance.md.
// Start it in the project's root:
//
//	go run ./bench [-only REGEXP] [-rounds N] [-page PAGE.md [-chart OUT.svg]] [TABLE...]
//
// The tables are costs, speed, haskell, interpreter, startup, scale and applications;
// the default is all. Every run's output is checked.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/internal/host/measure"
	"github.com/curryspec/curryspec/internal/host/outfile"
)

type table struct {
	name, title string
	print       func(*bench)
}

var tables = []table{
	{"costs", "Cost counters of the marked program against the expert's", (*bench).costs},
	{"speed", "CPU time of native code, for programs with a mark", func(b *bench) { b.speed("futamura", "thesis") }},
	{"haskell", "CPU time of native code against ghc -O2", func(b *bench) { b.speed("classic", "everyday") }},
	{"interpreter", "The interpreter against native code, both with --pe off", (*bench).interpreter},
	{"startup", "Elapsed time for a one-line program", (*bench).startup},
	{"scale", "CPU time at one and ten times the size", (*bench).scale},
	{"applications", "CPU time and memory of build, for ever larger programs", (*bench).applications},
}

// A bench is one run of this command.
type bench struct {
	ctx       context.Context
	only      *regexp.Regexp
	rounds    int
	chart     string
	page      string
	printed   strings.Builder // the current table
	dir       string          // scratch folder
	curryspec string
	failures  int
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	b := &bench{ctx: ctx, only: regexp.MustCompile("")}
	flag.Func("only", "measure only the rows whose name matches `REGEXP`", func(text string) (err error) {
		b.only, err = regexp.Compile(text)
		return err
	})
	flag.IntVar(&b.rounds, "rounds", 5, "take the best of `N` runs")
	flag.StringVar(&b.chart, "chart", "", "draw the page's tables speed and haskell to `OUT.svg`")
	flag.StringVar(&b.page, "page", "", "replace the tables in `PAGE.md`")
	flag.Parse()
	err := b.run(flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func (b *bench) run(names []string) (err error) {
	for _, name := range names {
		if !slices.ContainsFunc(tables, func(t table) bool { return t.name == name }) {
			return fmt.Errorf("there is no table %q: want costs, speed, haskell, interpreter, startup, scale or applications", name)
		}
	}
	if b.rounds < 1 {
		return errors.New("-rounds must be at least 1")
	}
	if b.chart != "" && b.page == "" {
		return errors.New("-chart needs -page")
	}
	if b.dir, err = os.MkdirTemp("", "curryspec-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.dir)) }()
	b.curryspec = b.executable("curryspec")
	if _, _, err := b.execute("go", "build", "-o", b.curryspec, "./cmd/curryspec"); err != nil {
		return fmt.Errorf("start this command in the project's root: %w", err)
	}
	for _, t := range tables {
		if len(names) == 0 || slices.Contains(names, t.name) {
			fmt.Printf("## %s\n\n", t.title)
			b.printed.Reset()
			t.print(b)
			fmt.Println()
			if err := b.updatePage(t.name); err != nil {
				return err
			}
		}
	}
	if b.failures > 0 {
		return fmt.Errorf("%d rows failed", b.failures)
	}
	if b.chart == "" || b.ctx.Err() != nil {
		return b.ctx.Err()
	}
	page, err := os.ReadFile(b.page)
	if err != nil {
		return err
	}
	return outfile.Write(b.chart, chartOf(string(page)))
}

// cutTable cuts a page around what is between its comments "<!-- name -->" and "<!-- end -->".
func cutTable(page, name string) (before, table, after string, found bool) {
	start, end := "<!-- "+name+" -->\n", "<!-- end -->"
	before, rest, _ := strings.Cut(page, start)
	table, after, found = strings.Cut(rest, end)
	return before + start, table, end + after, found
}

// updatePage puts a whole table into the page.
func (b *bench) updatePage(name string) error {
	if b.page == "" || b.failures > 0 || b.ctx.Err() != nil {
		return nil
	}
	text, err := os.ReadFile(b.page)
	if err != nil {
		return err
	}
	before, _, after, found := cutTable(string(text), name)
	if !found {
		return fmt.Errorf("%s has no place for the table %s", b.page, name)
	}
	return outfile.Write(b.page, []byte(before+"\n"+b.printed.String()+"\n"+after))
}

func (b *bench) printf(format string, args ...any) {
	fmt.Fprintf(io.MultiWriter(os.Stdout, &b.printed), format, args...)
}

func (b *bench) executable(name string) string {
	return filepath.Join(b.dir, pipeline.ExecutableName(name))
}

const (
	patience = 30 * time.Minute
	// A run this long is not repeated: its noise is small beside it.
	longRun = 5 * time.Second
)

// execute runs a command that must succeed.
func (b *bench) execute(command ...string) (measure.Sample, string, error) {
	return b.executeIn("", command)
}

func (b *bench) executeIn(dir string, command []string) (sample measure.Sample, output string, err error) {
	ctx, cancel := context.WithTimeout(b.ctx, patience)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	if sample, err = measure.Process(cmd); err == nil && !cmd.ProcessState.Success() {
		err = fmt.Errorf("%s: %s: %.300s", filepath.Base(command[0]), cmd.ProcessState, &stderr)
	}
	return sample, strings.TrimSpace(stdout.String()), err
}

// race runs commands in turns, and returns the best CPU seconds of each.
func (b *bench) race(rounds int, w workload, commands ...[]string) ([]float64, error) {
	samples := make([][]measure.Sample, len(commands))
	for range rounds {
		for i, command := range commands {
			if len(samples[i]) > 0 && samples[i][0].Time > longRun {
				continue
			}
			sample, output, err := b.executeIn(b.dir, slices.Concat(command, w.args)) // a program may write files
			if err == nil {
				err = w.check(output)
			}
			if err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], sample)
		}
	}
	best := make([]float64, len(commands))
	for i := range best {
		best[i] = measure.SpreadOf(samples[i]).Min
	}
	return best, nil
}

func (b *bench) header(columns ...string) {
	b.cells(columns...)
	b.printf("| ---%s |\n", strings.Repeat(" | --:", len(columns)-1))
}

func (b *bench) cells(texts ...string) { b.printf("| %s |\n", strings.Join(texts, " | ")) }

// row prints the cells that a measurement gives, or why it failed.
func (b *bench) row(name string, measurement func() ([]string, error)) {
	if b.ctx.Err() != nil || !b.only.MatchString(name) {
		return
	}
	texts, err := measurement()
	if err != nil {
		b.failures++
		texts = []string{"FAILED: " + strings.Join(strings.Fields(err.Error()), " ")}
	}
	b.cells(append([]string{name}, texts...)...)
}

func seconds(s float64) string { return fmt.Sprintf("%.3f s", s) }
func ratio(r float64) string   { return fmt.Sprintf("%.2f", r) }

func (b *bench) summary(what string, ratios []float64) {
	if len(ratios) > 0 {
		b.printf("\n%s: geometric mean %.2f, from %.2f to %.2f.\n", what, measure.GeometricMean(ratios), slices.Min(ratios), slices.Max(ratios))
	}
}
