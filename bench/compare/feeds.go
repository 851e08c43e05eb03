package main

import "github.com/legwork-geo/legwork/bench/internal/workload"

// feedCases returns those that convert raw logs and desk files to CSV. At full size most have 500,000 records.
func feedCases(rows int) (cases []benchCase) {
	for _, c := range []struct {
		name, about string
		peers       []tool
		records     int
		input       func(name string, records int) input
	}{
		{"ais", "raw AIS, to CSV", []tool{gpsDecode, gpsDecodeTable}, rows / 10, rawAIS(false)},
		{"ais-tagged", "the same with tag blocks", []tool{gpsDecode, gpsDecodeTable}, rows / 10, rawAIS(true)},
		{"nmea", "a receiver's GGA and RMC sentences, to CSV", []tool{gpsBabel}, rows / 10, receiverLog},
		{"kml", "one KML Track, to CSV", []tool{gpsBabel}, rows / 10, kmlTrack},
		{"shapefile", "a shapefile of points, to CSV", []tool{ogr2ogr}, rows / 5, shapefile},
		{"xlsx", "a workbook, to CSV", []tool{ogr2ogr}, rows / 10, workbook},
	} {
		usual := c.input("usual", c.records)
		subject := legwork("enrich", usual).to(".csv")
		var peers []contender
		for _, peer := range c.peers {
			peers = append(peers, peer.on(usual).to(".csv"))
		}
		cases = append(cases,
			versus(c.name, c.about, subject, peers...),
			versus(c.name+"-long", "the same, ten times as long", legwork("enrich", c.input("long", 10*c.records)).to(".csv"), subject.named("a tenth as long")))
	}
	return cases
}

var feedTargets = []target{
	faster("ais", string(gpsDecode), 10),
	memory("ais", 100*megabyte),
	flat("ais-long", "a tenth as long"),
	faster("ais-tagged", string(gpsDecode), 10),
	memory("ais-tagged", 100*megabyte),
	flat("ais-tagged-long", "a tenth as long"),
	faster("nmea", string(gpsBabel), 25),
	memory("nmea", 100*megabyte),
	flat("nmea-long", "a tenth as long"),
	faster("kml", string(gpsBabel), 10),
	memory("kml", 100*megabyte), // it grows with the one Track
	faster("shapefile", string(ogr2ogr), 5),
	memory("shapefile", 100*megabyte),
	flat("shapefile-long", "a tenth as long"),
	faster("xlsx", string(ogr2ogr), 1),
	memory("xlsx", 100*megabyte),
	flat("xlsx-long", "a tenth as long"),
}

func rawAIS(tagged bool) func(name string, sentences int) input {
	return func(name string, sentences int) input {
		log := workload.RawAIS{Sentences: sentences, Tagged: tagged}
		return input{file: name + ".ais", rows: log.Reports(), write: log.Write}
	}
}

func receiverLog(name string, sentences int) input {
	return input{file: name + ".nmea", rows: sentences / 2, write: workload.Receiver{Fixes: sentences / 2}.Write}
}

func kmlTrack(name string, points int) input {
	return input{file: name + ".kml", rows: points, write: workload.KMLTrack{Points: points}.Write}
}

func shapefile(name string, points int) input {
	s := workload.Shapefile{Points: points}
	return input{file: name + ".shp", rows: points, write: s.WriteShapes, sidecars: []input{
		{file: name + ".shx", write: s.WriteIndex}, {file: name + ".dbf", write: s.WriteAttributes}, {file: name + ".prj", write: s.WriteProjection},
	}}
}

func workbook(name string, rows int) input {
	return input{file: name + ".xlsx", rows: rows, write: workload.Workbook{Rows: rows}.Write}
}
