package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/legwork-geo/legwork/cmd/legwork-beam/internal/cloud"
	"github.com/legwork-geo/legwork/io/tableio"
	"github.com/legwork-geo/legwork/pipeline"
)

// manifest says that an output is complete, and what it consists of.
type manifest struct {
	Shards []shardEntry    `json:"shards"`
	Report pipeline.Report `json:"report"`
}

type shardEntry struct {
	Name  string `json:"name"` // in the manifest's folder
	Rows  int64  `json:"rows"`
	Bytes int64  `json:"bytes"`
}

// conclude writes the rejects and then the manifest of a job whose tasks have all succeeded.
func (l *launch) conclude(ctx context.Context, results []finished) error {
	var m manifest
	packetBytes := map[string]int64{}
	for _, r := range results {
		packetBytes[r.step] += r.PacketBytes
		if r.step == writing {
			m.Shards = append(m.Shards, shardEntry{filepath.Base(l.order.Output.shard(r.number)), l.command.rowsIn(r.Report), r.ShardBytes})
		}
	}
	if packetBytes[reading] != packetBytes[writing] {
		return fmt.Errorf("the runner was given %d bytes of rows and delivered %d", packetBytes[reading], packetBytes[writing])
	}
	if err := l.noteStrayShards(ctx); err != nil {
		return err
	}
	if l.job.Rejects != "" {
		if err := writeFile(ctx, l.job.Rejects, l.scratch, func(w io.Writer) error { return l.joinRejects(ctx, w, results) }); err != nil {
			return err
		}
	}
	l.report.Seconds = time.Since(l.started).Seconds()
	if m.Report = l.report; l.job.Finishing != nil {
		if err := l.job.Finishing(l.report); err != nil {
			return err
		}
	}
	return writeJSON(ctx, l.order.Output.manifest(), l.scratch, m)
}

// noteStrayShards warns of an earlier job's shards, which a glob would mix with these.
func (l *launch) noteStrayShards(ctx context.Context) error {
	out := l.order.Output
	paths, err := match(ctx, out.anyShard())
	_, extensions := out.split()
	own := fmt.Sprintf("-of-%05d%s", out.Count, extensions)
	if paths = slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, own) }); len(paths) > 0 {
		l.report.Notices = append(l.report.Notices, pipeline.Notice{
			Topic: "stray-shards", Warning: true, Count: int64(len(paths)), File: paths[0],
			Text: "a job with another number of shards left this file", Remedy: "Remove that job's shards, or read only those in the manifest.",
		})
	}
	return err
}

// joinRejects makes one list of the tasks' lists, in the order of the inputs.
func (l *launch) joinRejects(ctx context.Context, w io.Writer, results []finished) error {
	_, err := tableio.NewRejectWriter(w)
	for _, r := range results {
		if err == nil && r.Report.RowsRejected > 0 {
			err = copyRows(ctx, w, l.work.rejects(r.task))
		}
	}
	return err
}

// copyRows copies a table without its header, which is one line.
func copyRows(ctx context.Context, w io.Writer, path string) error {
	file, err := cloud.Store{}.Open(ctx, path)
	if err != nil {
		return err
	}
	defer file.Close()
	rows := bufio.NewReader(file)
	if _, err := rows.ReadString('\n'); err != nil {
		return err
	}
	_, err = rows.WriteTo(w)
	return err
}
