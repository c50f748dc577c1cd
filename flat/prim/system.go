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
		opaque("System.IO.Unsafe.prim_readsAnyUnqualifiedTerm", 2).strict(),
		opaque("Control.Search.Unsafe.rewriteAll", 1),
		opaque("Control.Search.Unsafe.rewriteSome", 1),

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
	)
}

// The rows of the public packages, by the names that those declare. The library has no signatures for them.
func init() {
	add(
		action("System.Directory.prim_doesFileExist", 1),
		action("System.Directory.prim_doesDirectoryExist", 1),
		action("System.Directory.prim_fileSize", 1),
		action("System.Directory.prim_getModificationTime", 1),
		action("System.Directory.getCurrentDirectory", 0),
		action("System.Directory.prim_setCurrentDirectory", 1),
		action("System.Directory.prim_getDirectoryContents", 1),
		action("System.Directory.prim_createDirectory", 1),
		action("System.Directory.prim_removeFile", 1),
		action("System.Directory.prim_removeDirectory", 1),
		action("System.Directory.prim_renameFile", 2),
		action("System.Directory.prim_renameDirectory", 2),

		action("System.Process.getPID", 0),
		action("System.Process.prim_system", 1),
		action("System.Process.prim_sleep", 1),
		action("System.IOExts.prim_execCmd", 1),
		action("System.IOExts.prim_evalCmd", 3),
		action("System.IOExts.prim_connectToCmd", 1),

		action("Network.Socket.prim_listenOn", 1),
		action("Network.Socket.listenOnFresh", 0),
		action("Network.Socket.prim_socketAccept", 1),
		action("Network.Socket.prim_waitForSocketAccept", 2),
		action("Network.Socket.prim_sClose", 1),
		action("Network.Socket.prim_connectToSocket", 2),

		action("System.IO.BinaryFile.prim_openBinaryFile", 2),
		action("System.IO.BinaryFile.prim_hGetByte", 1),
		action("System.IO.BinaryFile.prim_hPutByte", 2),

		action("Debug.Profile.getProcessInfos", 0),
		action("Debug.Profile.garbageCollect", 0),
		action("Debug.Profile.garbageCollectorOff", 0),
		action("Debug.Profile.garbageCollectorOn", 0),

		action("Data.Assoc.prim_setAssoc", 2),
		action("Data.Assoc.prim_getAssoc", 1),
		action("Data.Global.prim_readGlobalT", 1),
		action("Data.Global.prim_writeGlobalT", 2),
		opaque("Data.Global.prim_globalT", 2),

		opaque("ReadShowTerm.prim_showTerm", 1).strict(),
		opaque("ReadShowTerm.prim_showQTerm", 1).strict(),
		opaque("ReadShowTerm.prim_readsUnqualifiedTerm", 2).strict(),
		opaque("ReadShowTerm.prim_readsQTerm", 1).strict(),

		opaque("Control.AllValues.allValues", 1),
		opaque("Control.AllValues.oneValue", 1),
		opaque("Control.AllValues.rewriteAll", 1),
		opaque("Control.AllValues.rewriteSome", 1),
		opaque("Control.Findall.allValues", 1),
		opaque("Control.Findall.oneValue", 1),
		opaque("Control.Findall.someValue", 1),
		opaque("Control.Findall.isFail", 1),
		opaque("Control.Findall.rewriteAll", 1),
		opaque("Control.Findall.rewriteSome", 1),
		opaque("Control.SearchTree.someSearchTree", 1),
		opaque("Control.Search.SearchTree.Unsafe.allNormalForms", 1),
		opaque("Control.Search.SearchTree.Unsafe.prim_lookupVarId", 1),
		opaque("Control.ValueSequence.emptyVS", 0),
		opaque("Control.ValueSequence.failVS", 1),
		opaque("Control.ValueSequence.addVS", 2),
		opaque("Control.ValueSequence.|++|", 2),
		opaque("Control.ValueSequence.vsToList", 1),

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

// SeesVariables reports whether a program can tell a free variable that an expression declares
// from one outside it, as rewriting does, so that passes must not move a declaration inwards.
func SeesVariables(p *flat.Program) bool {
	for _, module := range []string{"Control.Search.Unsafe", "Control.AllValues", "Control.Findall"} {
		if p.Func(named(module+".rewriteAll")) != nil || p.Func(named(module+".rewriteSome")) != nil {
			return true
		}
	}
	return false
}

// termReaders look a constructor up by its name.
var termReaders = []flat.QName{
	named("System.IO.Unsafe.prim_readsAnyUnqualifiedTerm"),
	named("ReadShowTerm.prim_readsUnqualifiedTerm"),
	named("ReadShowTerm.prim_readsQTerm"),
}

// foreignResults has, by module, the types from other modules that its primitives return.
var foreignResults = map[string][]flat.QName{
	"System.Directory":     {named("Data.Time.ClockTime")},
	"System.IOExts":        {named("System.IO.Handle"), flat.Prelude("(,,)")},
	"System.IO.BinaryFile": {named("System.IO.Handle")},
	"Network.Socket":       {named("System.IO.Handle")},
}

// MayBuild reports whether a primitive may build values of a type, though no code does.
// The types that the machine itself knows, such as lists, do not count.
func MayBuild(primitive, typ flat.QName) bool {
	return typ.Module == primitive.Module && typ.Module != "Prelude" ||
		slices.Contains(termReaders, primitive) || slices.Contains(foreignResults[primitive.Module], typ)
}
