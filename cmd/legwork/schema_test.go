package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// dayOfFeed returns a log whose columns and their looks change from day to day.
func dayOfFeed(day int) string {
	sog, note := []string{"7", "7.5", ""}[day%3], []string{"", "12", "calm", "true"}[day%4]
	if day%5 == 4 {
		return fmt.Sprintf("LON,lat,time,mmsi\n%d,1,2024-03-%02dT10:00:00Z,211\n", day, day+1)
	}
	return fmt.Sprintf("mmsi,time,lat,lon,sog,note\n211,2024-03-%02dT10:00:00Z,1,%d,%s,%s\n", day+1, day, sog, note)
}

func TestThirtyDaysHaveOneSchemaInDuckDB(t *testing.T) {
	t.Parallel()
	q, lake := newQuestions(t), t.TempDir()
	state := filepath.Join(t.TempDir(), "state")
	for day := range 30 {
		types := []string{"--types-from", lake}
		if day == 0 {
			types = []string{"--types", "sog=double"}
		}
		succeed(t, dayOfFeed(day), append([]string{"enrich", types[0], types[1]}, "--ops", "distance,compass", "--state-in", state, "--state-out", state, "-o", fmt.Sprintf("%s/%02d.parquet", lake, day))...)
	}
	q.want("30,9", "SELECT DISTINCT count(*), (SELECT count(*) FROM parquet_schema('%[1]s/00.parquet')) FROM parquet_schema('%[1]s/*.parquet') GROUP BY name, type, logical_type", lake)
	q.want("mmsi,BIGINT;time,TIMESTAMP WITH TIME ZONE;lat,DOUBLE;lon,DOUBLE;sog,DOUBLE;note,VARCHAR;distance_m,DOUBLE;compass,VARCHAR",
		"SELECT column_name, column_type FROM (DESCRIBE FROM '%s/29.parquet')", lake)
	q.want("30,29,116,435", "SELECT count(*), count(distance_m), sum(sog), sum(lon) FROM '%s/*.parquet'", lake)
	q.answer()
}

func TestAnotherProgramsTypesAreKeptOrTheJobFails(t *testing.T) {
	t.Parallel()
	q, dir := newQuestions(t), t.TempDir()
	pattern, output := filepath.Join(dir, "pattern.parquet"), filepath.Join(dir, "out.parquet")
	q.run(`COPY (SELECT 1::SMALLINT AS mmsi, 0::DOUBLE AS distance_m, now()::TIMESTAMP_MS AS time, 0::FLOAT AS lat, 0::DECIMAL(9, 6) AS lon,
		[1] AS tags, DATE '2020-01-01' AS built) TO '%s'`, pattern)
	q.answer()
	const header = "mmsi,time,lat,lon,built\n"
	job := []string{"enrich", "--ops", "distance", "--types-from", pattern, "-o", output}
	succeed(t, header+"7,2024-03-14T10:00:00.125Z,51.1,4.123456,1999-12-31\n", job...)
	q.wantSame(fmt.Sprintf("FROM (DESCRIBE FROM '%s')", pattern), fmt.Sprintf("FROM (DESCRIBE FROM '%s')", output))
	q.want("7,NULL,2024-03-14 10:00:00.125,51.1,4.123456,NULL,1999-12-31", "SELECT COLUMNS(*)::TEXT FROM '%s'", output)

	// What is Parquet already keeps its lists, in any order.
	picked := filepath.Join(dir, "picked.parquet")
	succeed(t, "", "enrich", pattern, "--ops", "status", "--columns", "tags,status,lon,mmsi", "-o", picked)
	q.want("[1],ok,0.000000,1", "SELECT COLUMNS(*)::TEXT FROM '%s'", picked)
	q.ask("Arrow", picked, func(columns [][]string) {
		if len(columns) != 4 || columns[0][2] != "[[1]]" || columns[1][2] != `["ok"]` {
			t.Errorf("Arrow reads %q", columns)
		}
	})
	q.answer()

	check(t, os.Remove(output))
	for _, row := range []string{"70000,2024-03-14T10:00:00Z,1,1,", "7,2024-03-14T10:00:00.0001Z,1,1,", "7,2024-03-14T10:00:00Z,51.1234567,1,", "7,2024-03-14T10:00:00Z,1,4.1234567,"} {
		if got := call(t, header+row+"\n", job...); got.code != 1 || !strings.Contains(got.stderr, "stdin:2: column") {
			t.Errorf("%s: got exit code %d and %q, want an error at its line", row, got.code, got.stderr)
		}
	}
}
