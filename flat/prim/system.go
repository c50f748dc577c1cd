package prim

import (
	"slices"

	"github.com/curryspec/curryspec/flat"
)

// The rows of the modules that reach the operating system, or look into terms.
func init() {
	add(
		action("System.IO.prim_openFile", 2),
		action("System.IO.prim_hClose", 1),
		action("System.IO.prim_hFlush", 1),
		action("System.IO.prim_hSeek", 3),
		action("System.IO.prim_hIsEOF", 1),
		action("System.IO.prim_hIsReadable", 1),
		action("System.IO.prim_hIsWritable", 1),
		action("System.IO.prim_hIsTerminalDevice", 1),
		action("System.IO.prim_hWaitForInputs", 2),
		action("System.IO.prim_hGetChar", 1),
		action("System.IO.prim_hGetLine", 1),
		action("System.IO.prim_hGetContents", 1),
		action("System.IO.prim_hPutStr", 2),

		opaque("System.IO.Unsafe.unsafePerformIO", 1),
		opaque("System.IO.Unsafe.spawnConstraint", 2),
		opaque("System.IO.Unsafe.prim_isVar", 1),
		opaque("System.IO.Unsafe.prim_identicalVar", 2),
		opaque("System.IO.Unsafe.prim_isGround", 1),
		opaque("System.IO.Unsafe.prim_showAnyTerm", 1),
		opaque("System.IO.Unsafe.showAnyExpression", 1),
		opaque("System.IO.Unsafe.prim_compareAnyTerm", 2),
		opaque("System.IO.Unsafe.prim_construct", 2).strict(),
		opaque("System.IO.Unsafe.coerce", 1),
		opaque("Control.Search.Unsafe.variablesOf", 1),

		action("System.Environment.getArgs", 0),
		action("System.Environment.getProgName", 0),
		action("System.Environment.getHostname", 0),
		action("System.Environment.prim_getEnviron", 1),
		action("System.Environment.prim_setEnviron", 2),
		action("System.Environment.prim_unsetEnviron", 1),
		opaque("System.Environment.isWindows", 0).strict(),
		action("System.Process.prim_exitWith", 1),
		action("System.CPUTime.getCPUTime", 0),
		action("System.CPUTime.getElapsedTime", 0),

		action("Data.Time.getClockTime", 0),
		action("Data.Time.prim_toCalendarTime", 1),
		opaque("Data.Time.prim_toUTCTime", 1).strict(),
		opaque("Data.Time.prim_toClockTime", 1).strict(),
	)
}

// treeOfPackage is [SomeSearchTree] under the name that the package searchtree gives it.
var treeOfPackage = named("Control.SearchTree.someSearchTree")

// SeesTree reports whether a program can see its choices, so that passes must keep each one.
func SeesTree(p *flat.Program) bool {
	return p.Func(SomeSearchTree) != nil || p.Func(treeOfPackage) != nil
}

// termReaders look a constructor up by its name.
var termReaders = []flat.QName{
	named("System.IO.Unsafe.prim_construct"),
	named("ReadShowTerm.prim_readsUnqualifiedTerm"),
	named("ReadShowTerm.prim_readsQTerm"),
}

// foreignResults has, by module, the types from other modules that its primitives return.
var foreignResults = map[string][]flat.QName{
	"System.Directory": {named("Data.Time.ClockTime")},
	"System.IOExts":    {named("System.IO.Handle"), flat.Prelude("(,,)")},
	"Network.Socket":   {named("System.IO.Handle")},
}

// MayBuild reports whether a primitive may build values of a type, though no code does.
// The types that the machine itself knows, such as lists, do not count.
func MayBuild(primitive, typ flat.QName) bool {
	return typ.Module == primitive.Module && typ.Module != "Prelude" ||
		slices.Contains(termReaders, primitive) || slices.Contains(foreignResults[primitive.Module], typ)
}
