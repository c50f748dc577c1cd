package rt

import (
	"testing"
	"testing/fstest"
)

func TestAvailableMemory(t *testing.T) {
	const unified = "30 23 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"no limit":                {map[string]string{"sys/fs/cgroup/memory.max": "max\n"}, 1 << 20},
		"no files of the process": {map[string]string{"sys/fs/cgroup/memory.max": "500\n"}, 500},
		"a group around its own": {map[string]string{
			"proc/self/cgroup": "0::/a/b/c\n", "proc/self/mountinfo": unified,
			"sys/fs/cgroup/a/memory.max": "700\n", "sys/fs/cgroup/a/b/memory.max": "900\n",
			"sys/fs/cgroup/a/b/c/memory.max": "max\n", "sys/fs/cgroup/other/memory.max": "1\n",
		}, 700},
		"version 1, in a container's subtree": {map[string]string{
			"proc/self/cgroup":             "5:cpu:/other\n4:blkio,memory:/box/job\n",
			"proc/self/mountinfo":          "31 23 0:27 /box /limits ro - cgroup cgroup rw,blkio,memory\n",
			"limits/memory.limit_in_bytes": "9223372036854771712\n", "limits/job/memory.limit_in_bytes": "300\n",
		}, 300},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 1024 kB\n")}}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := availableMemory(root); got != c.want {
			t.Errorf("%s: %d bytes, want %d", name, got, c.want)
		}
	}
}
