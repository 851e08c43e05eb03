package phrase

import (
	"slices"
	"testing"
)

func TestOnlyFieldsAreSpelledAndNeverAUsersText(t *testing.T) {
	text := Of("{Sort} cannot go with %s in %s", Join([]Text{Of("{Emit}"), Of("%s", Field("Sort"))}, " or "), "{Where} 100%.csv")
	if got, want := text.Spell(func(field string) string { return "%" + field }), "%Sort cannot go with %Emit or %Sort in {Where} 100%.csv"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := text.Fields(), []string{"Sort", "Emit"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAnUnknownValueIsRefusedWithItsChoices(t *testing.T) {
	refusal := Unknown(Field("Unit"), "yd", []string{"m", "km"})
	if got, want := refusal.Error()+". "+refusal.Remedy.Spell(InGo), `unknown Job.Unit "yd". Choose from m, km.`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
