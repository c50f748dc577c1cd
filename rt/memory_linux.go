package rt

import (
	"runtime"
	"syscall"
	"unsafe"
)

// minMapped is the length from which a region is mapped. Go's allocator would
// clear it, and so touch pages that may never be used, and it frees them late.
const minMapped = 1 << 19

// A region is the memory of a heap.
type region struct {
	words   []Word
	mapping *mapping
}

type mapping struct {
	bytes   []byte
	cleanup runtime.Cleanup
}

func unmap(bytes []byte) { _ = syscall.Munmap(bytes) }

// newRegion returns a region without words if the system has no memory for it.
func newRegion(length int) region {
	if length < minMapped {
		return region{words: make([]Word, length)}
	}
	bytes, err := syscall.Mmap(-1, 0, 8*length, syscall.PROT_READ|syscall.PROT_WRITE,
		syscall.MAP_PRIVATE|syscall.MAP_ANON|syscall.MAP_NORESERVE)
	if err != nil {
		return region{}
	}
	_ = syscall.Madvise(bytes, syscall.MADV_HUGEPAGE) // only a hint
	m := &mapping{bytes: bytes}
	m.cleanup = runtime.AddCleanup(m, unmap, bytes)
	return region{unsafe.Slice((*Word)(unsafe.Pointer(&bytes[0])), length), m}
}

func (r *region) free() {
	if r.mapping != nil {
		r.mapping.cleanup.Stop()
		unmap(r.mapping.bytes)
	}
	*r = region{}
}
