package rt

import (
	"io/fs"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// defaultMemory is half of what the process may use.
var defaultMemory = sync.OnceValue(func() int64 { return availableMemory(os.DirFS("/")) / 2 })

// availableMemory returns the bytes that the computer has, or the least limit of the
// process's control group and those around it. Where Linux's files do not tell, that is 8 GB.
func availableMemory(root fs.FS) int64 {
	read := func(name string) string {
		text, _ := fs.ReadFile(root, strings.TrimPrefix(name, "/"))
		return string(text)
	}
	number := func(name string, field int) (int64, bool) {
		if fields := strings.Fields(read(name)); field < len(fields) {
			n, err := strconv.ParseInt(fields[field], 10, 64)
			return n, err == nil
		}
		return 0, false
	}
	total := int64(8 << 30)
	if kilobytes, ok := number("/proc/meminfo", 1); ok {
		total = kilobytes << 10
	}
	for _, folder := range memoryGroups(read("/proc/self/cgroup"), read("/proc/self/mountinfo")) {
		for _, name := range []string{"memory.max", "memory.high", "memory.limit_in_bytes"} {
			if limit, ok := number(path.Join(folder, name), 0); ok {
				total = min(total, limit)
			}
		}
	}
	return total
}

// memoryGroups returns the folders of the control groups that may limit a process's memory,
// given its files cgroup and mountinfo; see cgroups(7) and proc(5).
func memoryGroups(cgroup, mountinfo string) []string {
	hasMemory := func(list string) bool { return slices.Contains(strings.Split(list, ","), "memory") }
	groups := map[string]string{} // by the type of their file system
	for line := range strings.Lines(cgroup) {
		switch fields := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3); {
		case len(fields) < 3:
		case fields[1] == "":
			groups["cgroup2"] = fields[2]
		case hasMemory(fields[1]):
			groups["cgroup"] = fields[2]
		}
	}
	// Without a table of mounts, the usual places are assumed.
	const usual = "0 0 0 / /sys/fs/cgroup - cgroup2 none rw\n0 0 0 / /sys/fs/cgroup/memory - cgroup none memory\n"
	if !strings.Contains(mountinfo, " - cgroup") {
		mountinfo = usual
	}
	var folders []string
	for line := range strings.Lines(mountinfo) {
		before, after, _ := strings.Cut(line, " - ")
		if !strings.HasPrefix(after, "cgroup") {
			continue
		}
		mount, system := strings.Fields(before), strings.Fields(after)
		if len(mount) < 5 || len(system) < 3 || system[0] == "cgroup" && !hasMemory(system[2]) {
			continue
		}
		// A container may see only a subtree, whose root is in the fourth field.
		inside := path.Join("/", strings.TrimPrefix(groups[system[0]], mount[3]))
		for ; inside != "/"; inside = path.Dir(inside) {
			folders = append(folders, path.Join(mount[4], inside))
		}
		folders = append(folders, mount[4])
	}
	return folders
}
