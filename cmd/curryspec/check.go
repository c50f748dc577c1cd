package main

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/curryspec/curryspec/internal/driver/compile"
	"github.com/curryspec/curryspec/source"
)

func checkCommand() *cobra.Command {
	var (
		load   loadFlags
		asJSON bool
	)
	cmd := &cobra.Command{
		Use:   "check FILE...",
		Short: "Report errors and warnings, without running anything",
		Long: `Report errors and warnings, without running anything.

The warnings are about overlapping rules, missing cases and unused names. They
leave the exit status at 0.`,
		Args:              someFiles,
		ValidArgsFunction: completeSources,
		RunE: func(_ *cobra.Command, files []string) error {
			found, err := checkFiles(files, &load)
			if err != nil {
				return err
			}
			if asJSON {
				err = writeJSON(describeAll(found))
			} else {
				printDiagnostics(found)
			}
			if err == nil && found.HasErrors() {
				return exitStatus(statusUsage)
			}
			return err
		},
	}
	load.add(cmd)
	cmd.Flags().BoolVar(&asJSON, "json", false, "write the messages to standard output as a JSON array")
	return cmd
}

// checkFiles reports each message once, though several files may import its module.
func checkFiles(files []string, load *loadFlags) (*source.Diagnostics, error) {
	load.lint = true
	if _, err := load.config(); err != nil {
		return nil, err
	}
	cache := &compile.Cache{}
	for _, file := range files {
		cache.Linted = append(cache.Linted, filepath.Clean(file))
	}
	load.parsed.Cache = cache
	all := &source.Diagnostics{}
	for _, file := range files {
		var rejected *source.Diagnostics
		switch unit, err := load.load(file); {
		case err == nil:
			all.Merge(&unit.Warnings)
		case errors.As(err, &rejected):
			all.Merge(rejected)
		case isInternal(err):
			return nil, err
		default:
			all.Errorf(source.Span{}, "%v", err)
		}
	}
	seen := map[[2]string]bool{}
	all.List = slices.DeleteFunc(all.List, func(d *source.Diagnostic) bool {
		key := [2]string{filepath.Clean(d.Span.Place()), d.Message}
		again := seen[key]
		seen[key] = true
		return again
	})
	return all, nil
}

type jsonPlace struct {
	File      string `json:"file,omitempty"`
	Line      int    `json:"line,omitempty"`
	Column    int    `json:"column,omitempty"`
	EndLine   int    `json:"endLine,omitempty"`
	EndColumn int    `json:"endColumn,omitempty"`
	Message   string `json:"message"`
}

type jsonDiagnostic struct {
	Severity string `json:"severity"`
	jsonPlace
	Notes []jsonPlace `json:"notes,omitempty"`
	Hints []string    `json:"hints,omitempty"`
}

func describeAll(ds *source.Diagnostics) []jsonDiagnostic {
	list := make([]jsonDiagnostic, len(ds.List))
	for i, d := range ds.List {
		list[i] = jsonDiagnostic{Severity: "error", jsonPlace: describePlace(d.Span, d.Message), Hints: d.Hints}
		if d.Severity == source.Warning {
			list[i].Severity = "warning"
		}
		for _, note := range d.Notes {
			list[i].Notes = append(list[i].Notes, describePlace(note.Span, note.Message))
		}
	}
	return list
}

func describePlace(span source.Span, message string) jsonPlace {
	p := jsonPlace{Message: message}
	if span.Known() {
		p.File = span.File.Name
		p.Line, p.Column = span.File.Position(int(span.Start))
		p.EndLine, p.EndColumn = span.File.Position(int(span.End))
	}
	return p
}

func writeJSON(value any) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return failed(encoder.Encode(value))
}
