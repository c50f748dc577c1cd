package rt

import (
	"os"
	"runtime"
	"time"
	"unsafe"
)

// The primitives that ask about this process: those of System.Environment and System.CPUTime,
// and of the packages "process" and "profiling".

var processStart = time.Now()

const profile = "Debug.Profile."

// duration returns so many units, between nothing and a century.
func (m *Machine) duration(n Word, unit time.Duration) time.Duration {
	const century = 100 * 365 * 24 * time.Hour
	return time.Duration(min(max(m.IntToFloat(n), 0), float64(century/unit))) * unit
}

// processInfos has times in milliseconds and sizes in bytes. Frames are part of the heap.
func (m *Machine) processInfos() Word {
	infos := []struct {
		name  string
		value int64
	}{
		{"RunTime", processorTime().Milliseconds()},
		{"ElapsedTime", time.Since(processStart).Milliseconds()},
		{"Memory", 8*int64(len(m.heap)) + m.bookkeeping() + m.world.held},
		{"Heap", 8 * int64(m.oldTop+m.hp-m.nursery)},
		{"Choices", int64(len(m.choices)) * int64(unsafe.Sizeof(choice{}))},
		{"GarbageCollections", int64(m.collections)},
	}
	return m.NewList(len(infos), func(i int) Word { return m.New(Pair, m.construct(profile+infos[i].name), Small(infos[i].value)) })
}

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
		action("System.Process.getPID", func(*Machine, Word) (Word, error) { return small(os.Getpid()), nil }),
		action("System.Process.prim_sleep", func(m *Machine, self Word) (Word, error) {
			length := m.duration(m.Arg(self, 0), time.Second)
			return await(m.world, func() (Word, error) {
				time.Sleep(length)
				return Unit, nil
			})
		}),
		action(profile+"getProcessInfos", func(m *Machine, _ Word) (Word, error) { return m.processInfos(), nil }),
		action(profile+"garbageCollect", func(m *Machine, _ Word) (Word, error) { return m.afterFullCollection(Unit), nil }),
		// The machine cannot run without its collector, and the package asks only "if possible".
		action(profile+"garbageCollectorOff", func(*Machine, Word) (Word, error) { return Unit, nil }),
		action(profile+"garbageCollectorOn", func(*Machine, Word) (Word, error) { return Unit, nil }),
		clock("getCPUTime", processorTime),
		clock("getElapsedTime", func() time.Duration { return time.Since(processStart) }),
	}
}
