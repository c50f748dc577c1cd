package main

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/internal/driver/pipeline"
)

// goalFlags say what is run, and how.
type goalFlags struct {
	expr string
	pipeline.Settings
}

func (f *goalFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.expr, "eval", "e", "", "the goal is `EXPR`, not main")
	f.addSettings(cmd)
}

func (f *goalFlags) addSettings(cmd *cobra.Command) {
	cmd.Flags().VarP((*countFlag)(&f.Values), "values", "n", "stop after N values; 0 is all")
	addChoice(cmd, "search", &f.Search, pipeline.SearchNames, "the search strategy")
	cmd.Flags().Var((*sizeFlag)(&f.MaxMemory), "max-memory", "end the program if it needs more than this, as in 500M or 4G")
}

// A countFlag is a number that is not negative.
type countFlag int

func (c *countFlag) String() string { return strconv.Itoa(int(*c)) }
func (c *countFlag) Type() string   { return "N" }

func (c *countFlag) Set(text string) error {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 {
		return errors.New("want a whole number that is not negative")
	}
	*c = countFlag(n)
	return nil
}

// A sizeFlag is a number of bytes. A number without a unit counts megabytes.
type sizeFlag int64

const megabyte = 1 << 20

func (s *sizeFlag) String() string { return strconv.FormatInt(int64(*s)/megabyte, 10) }
func (s *sizeFlag) Type() string   { return "SIZE" }

func (s *sizeFlag) Set(text string) error {
	units := map[string]float64{"": megabyte, "K": 1 << 10, "M": megabyte, "G": 1 << 30, "T": 1 << 40}
	number := strings.TrimRight(strings.ToUpper(text), "KMGTIB ")
	suffix := strings.TrimSpace(strings.ToUpper(text)[len(number):])
	if len(suffix) > 1 {
		suffix = strings.TrimSuffix(strings.TrimSuffix(suffix, "B"), "I")
	}
	n, err := strconv.ParseFloat(number, 64)
	if n *= units[suffix]; err != nil || !(n >= megabyte && n < math.MaxInt64) {
		return errors.New("want a size of at least 1M, as in 500M or 4G")
	}
	*s = sizeFlag(n)
	return nil
}
