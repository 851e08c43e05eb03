package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// script is a contender that needs more than one command and one input. In its
// commands DIR stands for the case's folder, and OUT for a folder that is empty at each run.
type script struct {
	// files are made, and then Legwork runs the setup, before any timing.
	files []contender
	setup []string

	// timed are run in turn. Their times add up, and their memory is the highest.
	timed []string
}

func scripted(name string, in input, s script) contender {
	return contender{name: name, tool: ours, input: in, script: &s}
}

func (s *script) prepare(ctx context.Context, l *lab, dir string) (err error) {
	if s == nil {
		return nil
	}
	for _, file := range s.files {
		err = errors.Join(err, file.createInputs(dir))
	}
	for i := 0; i < len(s.setup) && err == nil; i++ {
		words := l.wordsOf(s.setup[i], dir, "")
		_, err = outputOf(ctx, words[0], words[1:]...)
	}
	return err
}

func (s *script) timeOnce(ctx context.Context, l *lab, dir, output string) (total cost, _ error) {
	if err := os.Mkdir(output, 0o755); err != nil {
		return total, err
	}
	for _, command := range s.timed {
		one, err := measure(ctx, l.self, l.wordsOf(command, dir, output), nil)
		if err != nil {
			return total, err
		}
		total = cost{total.Wall + one.Wall, max(total.PeakBytes, one.PeakBytes)}
	}
	return total, nil
}

func (l *lab) wordsOf(command, dir, output string) []string {
	words, places := strings.Fields(command), strings.NewReplacer("DIR", filepath.ToSlash(dir), "OUT", filepath.ToSlash(output))
	for i, word := range words {
		words[i] = places.Replace(word)
	}
	return slices.Concat([]string{l.tools[ours].path}, words, []string{"--quiet", "--temp-dir", dir})
}
