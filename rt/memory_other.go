//go:build !linux

package rt

// A region is the memory of a heap.
type region struct{ words []Word }

func newRegion(length int) region { return region{make([]Word, length)} }

func (r *region) free() { *r = region{} }
