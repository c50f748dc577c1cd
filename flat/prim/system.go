package prim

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
