// Package notice counts what is worth knowing but does not stop a job, keeps the
// first place of each kind, and words it.
package notice

import (
	"slices"
	"sync"

	"github.com/legwork-geo/legwork/io/record"
)

// Notice is how often something happened, and the first time that it did.
type Notice struct {
	Topic record.Topic
	Count int64
	File  string
	Line  int64

	// Subject is what its words name, such as a column.
	Subject string

	// Metres is the length of the legs that it counts, for a topic whose words give that.
	Metres float64
}

// Log holds one notice for each topic, in order of first mention. The zero
// value is empty, and any goroutine may use it.
type Log struct {
	lock    sync.Mutex
	notices []Notice
}

// Add adds a notice's count to that of its topic.
func (l *Log) Add(n Notice) {
	l.lock.Lock()
	defer l.lock.Unlock()
	if at := slices.IndexFunc(l.notices, func(other Notice) bool { return other.Topic == n.Topic }); at >= 0 {
		if wordings[n.Topic].listsSubjects && l.notices[at] == n { // one file in two roles, such as input and route
			return
		}
		l.notices[at].Count += n.Count
		if l.notices[at].Metres += n.Metres; wordings[n.Topic].listsSubjects {
			l.notices[at].Subject += ", " + n.Subject
		}
	} else {
		l.notices = append(l.notices, n)
	}
}

// Note adds what a reader or a writer has noted of a file.
func (l *Log) Note(file string, notes ...record.Note) {
	for _, note := range notes {
		l.Add(Notice{Topic: note.Topic, Count: note.Count, File: file, Line: note.Line})
	}
}

// Once counts one more of a topic that is about a whole file.
func (l *Log) Once(file string, topic record.Topic) { l.About(file, topic, "") }

// About is Once with a subject.
func (l *Log) About(file string, topic record.Topic, subject string) {
	l.Add(Notice{Topic: topic, Count: 1, File: file, Subject: subject})
}

// Clone returns a log with the same notices.
func (l *Log) Clone() *Log { return &Log{notices: l.All()} }

// All returns the notices.
func (l *Log) All() []Notice {
	l.lock.Lock()
	defer l.lock.Unlock()
	return slices.Clone(l.notices)
}
