package rt

import (
	"bytes"
	"slices"
	"strings"
	"testing"
)

func TestCopyImportsOnlyWhatItNeeds(t *testing.T) {
	for primitive, want := range map[string]string{
		"System.Process.prim_sleep": "", "System.Process.prim_system": "os/exec",
		"System.IOExts.prim_execCmd": "os/exec", "Network.Socket.listenOnFresh": "net",
	} {
		files := Source(primitive)
		got := slices.DeleteFunc([]string{"os/exec", "net"}, func(path string) bool {
			return !slices.ContainsFunc(files, func(f SourceFile) bool { return bytes.Contains(f.Text, []byte("\t\""+path+"\"")) })
		})
		if strings.Join(got, " ") != want || IsOptional(primitive) != (want != "") {
			t.Errorf("a copy for %s imports %v, want %q", primitive, got, want)
		}
	}
}
