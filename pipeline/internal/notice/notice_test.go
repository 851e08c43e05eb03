package notice

import (
	"regexp"
	"testing"

	"github.com/legwork-geo/legwork/pipeline/internal/phrase"
)

func TestATopicKeepsItsFirstPlaceAndAddsUpItsCounts(t *testing.T) {
	var log Log
	log.Add(Notice{Topic: WildLegs, Count: 1, File: "a", Line: 7, Metres: 1000})
	log.Once("b", NoTimes)
	log.Add(Notice{Topic: WildLegs, Count: 2, File: "c", Line: 2, Metres: 1500})
	all := log.All()
	if want := (Notice{Topic: WildLegs, Count: 3, File: "a", Line: 7, Metres: 2500}); len(all) != 2 || all[0] != want {
		t.Fatalf("got %+v, want first %+v", all, want)
	}
	if got, want := all[0].Text(), "found 3 legs faster than 1,000 m/s, with 2.5 km in all, first here"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestNoWordingShowsItsPlaceholders(t *testing.T) {
	placeholder := regexp.MustCompile(`[#${}]|\(s\)|\(length\)|%!`)
	for topic := range wordings {
		for _, n := range []Notice{{Topic: topic, Count: 1}, {Topic: topic, Count: 2, Subject: "x"}} {
			if said := n.Text() + n.Remedy(phrase.InGo); n.Text() == "" || placeholder.MatchString(said) {
				t.Errorf("%s says %q", topic, said)
			}
		}
	}
}
