// Package lib holds Curry's base library, as Curry source in the binary.
//
// Module A.B is the file A/B.curry. The modules under Curryspec serve the
// commands. An external operation f of module M is the machine's primitive "M.f".
//
// The Go package is a part of curryspec's implementation, not an API for other programs.
package lib

import "embed"

// FS is the tree of the library's modules.
//
//go:embed *.curry Control Curry Curryspec Data Debug System Test Text
var FS embed.FS
