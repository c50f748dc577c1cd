package rt

import (
	"os"
	"runtime"
	"time"
)

// The primitives of System.Environment and System.CPUTime.

var processStart = time.Now()

func init() { provide(systemPrimitives) }

func systemPrimitives() []Primitive {
	const environment = "System.Environment."
	clock := func(name string, read func() time.Duration) Primitive {
		return action("System.CPUTime."+name, func(*Machine, Word) (Word, error) { return Small(read().Milliseconds()), nil })
	}
	return []Primitive{
		action(environment+"getProgName", func(m *Machine, _ Word) (Word, error) { return m.NewText(m.world.Name), nil }),
		action(environment+"getHostname", func(m *Machine, _ Word) (Word, error) {
			name, err := os.Hostname()
			return m.NewText(name), err
		}),
		action(environment+"prim_getEnviron", func(m *Machine, self Word) (Word, error) {
			return m.NewText(os.Getenv(m.Text(m.Field(self, 0)))), nil
		}),
		action(environment+"prim_setEnviron", func(m *Machine, self Word) (Word, error) {
			return Unit, os.Setenv(m.Text(m.Field(self, 0)), m.Text(m.Field(self, 1)))
		}),
		action(environment+"prim_unsetEnviron", func(m *Machine, self Word) (Word, error) {
			return Unit, os.Unsetenv(m.Text(m.Field(self, 0)))
		}),
		{environment + "isWindows", func(*Machine, int, Word, Word) Word { return Bool(runtime.GOOS == "windows") }},
		clock("getCPUTime", processorTime),
		clock("getElapsedTime", func() time.Duration { return time.Since(processStart) }),
	}
}
