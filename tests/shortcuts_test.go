package tests

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/internal/driver/pipeline"
	"github.com/curryspec/curryspec/tests/random"
)

// TestShortcuts runs the code that is lowered for executables, with its speculation and
// its direct actions, on the interpreter. That covers far more than Go's compiler could.
func TestShortcuts(t *testing.T) {
	t.Parallel()
	for _, c := range allCases(t) {
		if strings.HasPrefix(c.name, "stress/") || c.header("error") != nil {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			unit, err := pipeline.Load(c.file, compile.Config{})
			if err != nil {
				t.Fatal(err)
			}
			settings := c.settings()
			settings.Shortcuts = true
			got, err := interpret(prepare(t, unit, pipeline.Simple), settings, c.args(), c.stdin())
			c.check(t, got, err)
		})
	}
	t.Run("random", func(t *testing.T) {
		search(t, random.Program(""), func(text string, _ int) error {
			trial, err := newTrial(text)
			if err != nil {
				return err
			}
			return trial.runMachine(pipeline.Simple, pipeline.Settings{Stress: true, Shortcuts: true})
		})
	})
	t.Run("actions", func(t *testing.T) { search(t, random.Action(), checkDirectAction) })
}

func checkDirectAction(text string, choice int) error {
	unit, err := loadRandom(text)
	if err != nil {
		return err
	}
	mode := []pipeline.Mode{pipeline.Off, pipeline.Simple, pipeline.Auto}[choice%3]
	goal, err := pipeline.Prepare(unit, "", pipeline.Options{Mode: mode})
	if err != nil {
		return err
	}
	want, ended := interpretFor(maxSteps, 2*time.Second, goal)
	if !ended {
		return nil
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var stdout strings.Builder
	got, err := goal.Interpret(ctx, pipeline.Settings{Shortcuts: true, Stress: choice%2 == 0}, pipeline.Process{Stdout: &stdout})
	if err != nil || got.Status != want.status || stdout.String() != want.stdout {
		return fmt.Errorf("--pe %s: want %+v\ngot %q, status %d, %v", mode, want, &stdout, got.Status, err)
	}
	return nil
}
