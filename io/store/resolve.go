package store

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
)

var errLinkLoop = errors.New("too many levels of symbolic links")

// resolve returns the absolute path, free of links, of the file that opening
// path would reach. Only its folder need exist. It stops at a path that stands
// for an open descriptor.
func resolve(path string) (string, error) {
	path, err := absolute(path)
	if err != nil {
		return "", err
	}
	const maxLinks = 40
	for range maxLinks {
		dir, base := filepath.Split(path)
		if dir, err = filepath.EvalSymlinks(dir); err != nil {
			return "", err
		}
		path = filepath.Join(dir, base)
		link, _ := os.Readlink(path) // empty for anything else
		if _, isOpen := descriptorOf(path); isOpen || link == "" {
			return path, nil
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link
		}
	}
	return "", errLinkLoop
}

// absolute does not clean the path, since on Unix link/.. is not the folder of link.
func absolute(path string) (string, error) {
	if filepath.IsAbs(path) {
		return path, nil
	}
	if runtime.GOOS == "windows" {
		return filepath.Abs(path)
	}
	dir, err := os.Getwd()
	return dir + "/" + path, err
}

// descriptorOf returns the number of a resolved path such as /dev/fd/3.
func descriptorOf(path string) (descriptor int, ok bool) {
	dir, base := filepath.Split(path)
	if dir != "/dev/fd/" && (!strings.HasPrefix(dir, "/proc/") || !strings.HasSuffix(dir, "/fd/")) {
		return 0, false
	}
	own, _ := filepath.EvalSymlinks("/dev/fd")
	descriptor, err := strconv.Atoi(base)
	return descriptor, err == nil && dir == own+"/"
}

func resolveExisting(path string) (string, error) {
	path, err := absolute(path)
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(path)
}

// resolveNearest splits a path at the last of its folders that exists, and resolves that one.
func resolveNearest(path string) (folder, rest string) {
	for folder = filepath.Clean(path); ; {
		parent := filepath.Dir(folder)
		rest = filepath.Join(filepath.Base(folder), rest)
		if resolved, err := resolveExisting(parent); err == nil {
			return resolved, rest
		} else if parent == folder {
			return parent, rest
		}
		folder = parent
	}
}
