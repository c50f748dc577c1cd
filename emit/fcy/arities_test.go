package fcy

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/curryspec/curryspec/flat"
	"github.com/curryspec/curryspec/flat/fcy"
	"github.com/curryspec/curryspec/source"
)

var pakcsLibrary = flag.String("pakcs", "", "make base_arities.txt anew from the .fcy files under `DIR`, a built PAKCS's lib/.curry")

func TestBaseArities(t *testing.T) {
	if *pakcsLibrary != "" {
		rewriteArities(t)
	}
	for name, want := range map[flat.QName]int{
		flat.Prelude("_impl#+#Prelude.Num#Prelude.Int#"): 2,
		flat.Prelude("_impl#>#Prelude.Ord#Prelude.Int#"): 0,
		flat.Prelude("=:<="):                             3,
		{Module: "Data.List", Name: `\\`}:                3,
	} {
		if got, ok := baseArities()[name]; !ok || got != want {
			t.Errorf("the arity of %s is %d (listed: %t), want %d", name, got, ok, want)
		}
	}
}

func rewriteArities(t *testing.T) {
	var table strings.Builder
	err := filepath.WalkDir(*pakcsLibrary, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".fcy" {
			return err
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		file, err := fcy.Read(source.NewFile(path, string(text)))
		if err != nil {
			return err
		}
		fmt.Fprintln(&table, file.Module.Name)
		for _, f := range file.Module.Funcs {
			if f.Public {
				fmt.Fprintln(&table, len(f.Params), f.Name.Name)
			}
		}
		return nil
	})
	if err == nil {
		arityTable = table.String()
		err = os.WriteFile("base_arities.txt", []byte(arityTable), 0o666)
	}
	if err != nil {
		t.Fatal(err)
	}
}
