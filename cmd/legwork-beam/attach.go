package main

import (
	"context"

	"github.com/legwork-geo/legwork/cmd/internal/option"
	"github.com/legwork-geo/legwork/cmd/legwork-beam/internal/cloud"
	"github.com/legwork-geo/legwork/io/store"
	"github.com/legwork-geo/legwork/pipeline"
)

// attachments are the routes and zones that every task reads whole, by their paths as the user gave them.
// They travel in the order, so that only the launcher need reach them.
type attachments map[string][]byte

// attach adds the job's routes and zones to the order.
func (o *order) attach(ctx context.Context, job pipeline.Job) (err error) {
	o.Route, o.Zones, o.Attached = job.Route, job.Zones, attachments{}
	for _, path := range []string{job.Route, job.Zones} {
		if _, known := o.Attached[path]; path != "" && !known && err == nil {
			o.Attached[path], err = option.ReadFile(ctx, cloud.Store{}, path)
		}
	}
	return err
}

// orderStore is the store of a job's tasks. It has the attached files, and finds every
// other name as the launcher would, from whichever folder the worker runs in.
type orderStore struct {
	cloud.Store
	order    *order
	attached *store.Memory
}

func (o *order) store(scratch string) orderStore {
	s := orderStore{cloud.Store{TempDir: scratch}, o, new(store.Memory)}
	for path, content := range o.Attached {
		s.attached.Put(path, content)
	}
	return s
}

// find returns the store that has a file, and its name there.
func (s orderStore) find(name string) (store.Store, string) {
	if _, isAttached := s.order.Attached[name]; isAttached {
		return s.attached, name
	}
	return s.Store, s.order.absolute(name)
}

func (s orderStore) Stat(ctx context.Context, name string) (store.Info, error) {
	files, name := s.find(name)
	return files.Stat(ctx, name)
}

func (s orderStore) List(ctx context.Context, folder string, skip func(base string) bool) ([]store.Info, error) {
	return s.Store.List(ctx, s.order.absolute(folder), skip)
}

func (s orderStore) Open(ctx context.Context, name string) (store.File, error) {
	files, name := s.find(name)
	return files.Open(ctx, name)
}
