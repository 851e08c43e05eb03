package input

import (
	"sync"
	"sync/atomic"

	"github.com/legwork-geo/legwork/io/record"
	"github.com/legwork-geo/legwork/pipeline/internal/pool"
)

const (
	mostSideBySide = 32

	// filesPerReader leaves most of the files that a process may open to the rest of it.
	filesPerReader = 8

	// A file is read ahead of its turn until it reaches one of these.
	mostBatchesAhead = 16
	mostBytesAhead   = 4 << 20

	usualHeldBytes = 2 << 20 // of a batch that holds pages in place of text
)

// SideBySide returns how many files are worked on at once.
func (s *Set) SideBySide() int { return s.sideBySide }

func sideBySide(workers int) int {
	return max(min(workers, mostOpenFiles(mostSideBySide*filesPerReader)/filesPerReader), 1)
}

// IsStored reports whether the file can be read at any time, and beside others.
// Opening a pipe may wait, and a program's own streams may not expect company.
func (f *File) IsStored() bool { return f.sizeBytes != unknownSize || f.member != "" }

// lead is what has been read of a file before its turn. It and the file belong
// to the goroutine that reads ahead, until halt returns.
type lead struct {
	started  bool
	startErr error
	batches  []*record.Batch
	err      error // of the read after the last of batches

	halted  atomic.Bool
	reading sync.WaitGroup
}

// readAhead starts on the files that follow the current one. Most small files are
// so opened, decompressed and read to their ends on other cores.
func (p *Pass) readAhead() {
	set := p.rest[0].File.set
	if set.SideBySide() == 1 {
		return
	}
	for len(p.leads) < min(len(p.rest), set.SideBySide()+2) && p.rest[len(p.leads)].File.IsStored() {
		next, l := p.rest[len(p.leads)], new(lead)
		p.leads = append(p.leads, l)
		l.reading.Add(1)
		set.readers.Go(func() {
			defer l.reading.Done()
			l.started, l.startErr = true, pool.Guard(func() error { return p.start(next) })
			if l.startErr == nil {
				l.err = pool.Guard(func() error { return l.fill(next.File.reader, &p.spares) })
			}
		})
	}
}

func (l *lead) fill(reader record.Reader, spares *spares) error {
	for textBytes := 0; len(l.batches) < mostBatchesAhead && textBytes < mostBytesAhead && !l.halted.Load(); {
		b := spares.get()
		if err := reader.Read(b); err != nil {
			spares.put(b)
			return err
		}
		l.batches, textBytes = append(l.batches, b), textBytes+len(b.Text)
		if b.Held != nil {
			textBytes += usualHeldBytes
		}
	}
	return nil
}

// halt ends the reading ahead. The rest of a long file goes straight into the pool's batches.
func (l *lead) halt() {
	l.halted.Store(true)
	l.reading.Wait()
}

// read is record.Reader's Read, for a file whose turn has come.
func (l *lead) read(reader record.Reader, b *record.Batch, spares *spares) error {
	switch {
	case len(l.batches) > 0:
		first := l.batches[0]
		l.batches[0], l.batches = nil, l.batches[1:]
		exchange(b, first)
		spares.put(first)
		return nil
	case l.err != nil:
		return l.err
	}
	return reader.Read(b)
}

// exchange gives b what has been read into another batch. The memory that only
// later stages fill stays with b, so that batches in waiting stay small.
func exchange(b, read *record.Batch) {
	*b, *read = *read, *b
	b.Columns, read.Columns = read.Columns, nil
	for i := range min(len(b.Cells), len(read.Cells)) {
		keepRoom(&b.Cells[i], &read.Cells[i])
	}
	keepRoom(&b.Records, &read.Records)
	keepRoom(&b.Lines, &read.Lines)
	keepRoom(&b.Status, &read.Status)
	keepRoom(&b.Lat, &read.Lat)
	keepRoom(&b.Lon, &read.Lon)
	keepRoom(&b.Time, &read.Time)
	keepRoom(&b.Keys, &read.Keys)

	keepRoom(&b.Out, &read.Out)
	keepRoom(&b.Scratch, &read.Scratch)
}

// keepRoom gives an empty slice the memory of an old one, if that has more.
func keepRoom[T any](empty, old *[]T) {
	if len(*empty) == 0 && cap(*old) > cap(*empty) {
		*empty, *old = (*old)[:0], *empty
	}
}

// spares are the batches that no lead holds. Any goroutine may use them.
type spares struct {
	lock    sync.Mutex
	batches []*record.Batch
}

func (s *spares) get() *record.Batch {
	s.lock.Lock()
	defer s.lock.Unlock()
	if len(s.batches) == 0 {
		return new(record.Batch)
	}
	b := s.batches[len(s.batches)-1]
	s.batches = s.batches[:len(s.batches)-1]
	return b
}

// put lets go of a batch that one huge record has swollen.
func (s *spares) put(b *record.Batch) {
	s.lock.Lock()
	defer s.lock.Unlock()
	if b.Source = nil; cap(b.Text) <= mostBytesAhead {
		s.batches = append(s.batches, b)
	}
}
