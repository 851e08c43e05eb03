package store

import (
	"bytes"
	"context"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

// Memory is a store that holds its files in memory. The zero value is empty and
// ready to use. Slashes separate folders, which exist for as long as they hold a file.
type Memory struct {
	lock    sync.Mutex
	files   map[string]memoryFile
	commits int
	locked  sync.Map // the names that are
}

// memoryFile is one version of a file. Its content never changes.
type memoryFile struct {
	info    Info
	content []byte
}

// Put sets the content of a file, which must not be changed afterwards.
func (m *Memory) Put(name string, content []byte) {
	m.lock.Lock()
	defer m.lock.Unlock()
	if m.files == nil {
		m.files = map[string]memoryFile{}
	}
	m.commits++
	name = m.Resolve(name)
	info := Info{Name: name, Kind: Regular, SizeBytes: int64(len(content)), Modified: time.Now(), Version: strconv.Itoa(m.commits)}
	m.files[name] = memoryFile{info, content}
}

// Get returns the content of a file, which must not be changed.
func (m *Memory) Get(name string) (content []byte, found bool) {
	file, found := m.find(name)
	return file.content, found
}

func (m *Memory) find(name string) (memoryFile, bool) {
	m.lock.Lock()
	defer m.lock.Unlock()
	file, found := m.files[m.Resolve(name)]
	return file, found
}

// Stat implements [Store].
func (m *Memory) Stat(ctx context.Context, name string) (Info, error) {
	if file, found := m.find(name); found {
		return file.info, nil
	}
	if below, _ := m.List(ctx, name, func(string) bool { return false }); len(below) > 0 {
		return Info{Name: m.Resolve(name), Kind: Folder}, nil
	}
	return Info{}, &fs.PathError{Op: "stat", Path: name, Err: fs.ErrNotExist}
}

// List implements [Store].
func (m *Memory) List(_ context.Context, folder string, skip func(base string) bool) (found []Info, _ error) {
	m.lock.Lock()
	defer m.lock.Unlock()
	prefix := strings.TrimSuffix(m.Resolve(folder), "/") + "/"
	if prefix == "./" {
		prefix = ""
	}
	for _, name := range slices.Sorted(maps.Keys(m.files)) {
		if rest, isBelow := strings.CutPrefix(name, prefix); isBelow && !slices.ContainsFunc(strings.Split(rest, "/"), skip) {
			found = append(found, m.files[name].info)
		}
	}
	return found, nil
}

// Open implements [Store].
func (m *Memory) Open(_ context.Context, name string) (File, error) {
	file, found := m.find(name)
	if !found {
		return nil, &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist}
	}
	return memoryReader{bytes.NewReader(file.content), file.info}, nil
}

type memoryReader struct {
	*bytes.Reader
	info Info
}

func (r memoryReader) Info() Info { return r.info }

func (memoryReader) Close() error { return nil }

// Create implements [Store].
func (m *Memory) Create(_ context.Context, name string, _ CreateOptions) (Draft, error) {
	return &memoryDraft{store: m, name: name}, nil
}

type memoryDraft struct {
	bytes.Buffer
	store *Memory
	name  string
}

func (d *memoryDraft) Commit() error {
	d.store.Put(d.name, d.Bytes())
	return nil
}

func (*memoryDraft) Close() error { return nil }

func (*memoryDraft) Abort() {}

// Remove implements [Store].
func (m *Memory) Remove(_ context.Context, name string) error {
	if _, found := m.find(name); !found {
		return &fs.PathError{Op: "remove", Path: name, Err: fs.ErrNotExist}
	}
	m.lock.Lock()
	defer m.lock.Unlock()
	delete(m.files, m.Resolve(name))
	return nil
}

// Resolve implements [Store].
func (*Memory) Resolve(name string) string { return path.Clean(name) }
