package prim

// The rows of the library's modules for search, references and debugging.
func init() {
	add(
		opaque("Control.Search.Unsafe.allValues", 1),
		opaque("Control.Search.Unsafe.oneValue", 1),
		opaque("Control.Search.SearchTree.someSearchTree", 1),

		action("Data.IORef.newIORef", 1),
		action("Data.IORef.prim_readIORef", 1),
		action("Data.IORef.prim_writeIORef", 2),

		opaque("Debug.Observe.prim_observe", 2).watched(),
		opaque("Curryspec.Trace.probe", 2).watched(),

		opaque("Curryspec.Goal.isGroundTerm", 1),
		opaque("Curryspec.Goal.toTerm", 1),
		opaque("Curryspec.Goal.prim_showTerms", 1).strict(),
	)
}
