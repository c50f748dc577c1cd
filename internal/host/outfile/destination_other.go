//go:build !unix

package outfile

import (
	"errors"
	"io/fs"
	"os"
)

func duplicate(int) (*os.File, error) { return nil, errors.ErrUnsupported }

func names(fs.FileInfo) int { return 1 }

func keepOwner(*os.File, fs.FileInfo) {}
