//go:build tools

package curryspec

// The libraries that the design names stay in go.mod until code imports them.
import (
	_ "github.com/dave/dst/decorator"
	_ "github.com/google/go-cmp/cmp"
	_ "github.com/peterh/liner"
	_ "github.com/rogpeppe/go-internal/testscript"
	_ "github.com/spf13/cobra"
	_ "golang.org/x/sync/errgroup"
	_ "pgregory.net/rapid"
)
