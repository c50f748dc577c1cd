// Package pe is the partial evaluator.
package pe

import "github.com/curryspec/curryspec/flat"

// Marks specializes the marked expressions.
func Marks(p *flat.Program, _ Options) Result { return Result{Program: p} }

// Auto specializes the program where that pays.
func Auto(p *flat.Program, _ Options) Result { return Result{Program: p} }
