package curryspec_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/curryspec/curryspec"
)

func Example() {
	program, err := curryspec.Load("testdata/Power.curry", curryspec.Config{})
	if err != nil {
		log.Fatal(err)
	}
	residual, err := program.Specialize("main", curryspec.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := residual.Run(context.Background(), curryspec.Settings{}, curryspec.Process{Stdout: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output: [1,8,27]
}

func ExampleLoad_rejected() {
	_, err := curryspec.Load("Typo.curry", curryspec.Config{
		Sources: map[string]string{"Typo.curry": "main :: Int\nmain = lengt [1, 2]\n"},
	})
	var rejected *curryspec.Error
	if errors.As(err, &rejected) {
		d := rejected.Diagnostics[0]
		fmt.Println(d.File, d.Line, d.Column, d.Hints)
	}
	// Output: Typo.curry 2 8 [did you mean length?]
}

func ExampleResidual_Run_search() {
	program, err := curryspec.Load("testdata/Power.curry", curryspec.Config{Texts: map[string]string{"word": "abc"}})
	if err != nil {
		log.Fatal(err)
	}
	residual, err := program.Specialize("xs ++ ys =:= word where xs, ys free", curryspec.Options{Mode: curryspec.Off})
	if err != nil {
		log.Fatal(err)
	}
	if err := residual.Run(context.Background(), curryspec.Settings{Values: 2}, curryspec.Process{Stdout: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// {xs="", ys="abc"} True
	// {xs="a", ys="bc"} True
}

func ExampleProgram_Emit() {
	program, err := curryspec.Load("Twice.curry", curryspec.Config{Sources: map[string]string{"Twice.curry": `
module Twice (same) where

same :: Bool -> Bool
same b = PEVAL (not (not b))
`}})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := program.Emit(os.Stdout, curryspec.Flat, curryspec.Options{Mode: curryspec.Marked}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// same :: Bool -> Bool
	// same b = fcase b of
	//   True  -> True
	//   False -> False
}
