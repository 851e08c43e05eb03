package shuffle

import (
	"encoding/binary"
	"errors"
	"hash/crc32"

	"github.com/legwork-geo/legwork/pipeline/internal/spill"
)

// A packet is the size of its items and their checksum, each in four bytes, and then the items.
const packetHeadBytes = 8

// heldBytes is about how much a Dealer holds back for all shards together.
const heldBytes = 16 << 20

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// checksum covers the contents too, so that the rows of another job are not misread.
func (c Contents) checksum(items []byte) uint32 {
	return crc32.Update(uint32(c.Results<<24^len(c.Origins)<<16^c.Numbers<<8^c.Labels), castagnoli, items)
}

// Open passes on the items of a packet, or of several end to end, once they are known to be whole.
func (c Contents) Open(packets []byte, take func(items []byte) error) error {
	for len(packets) > 0 {
		if len(packets) < packetHeadBytes || uint64(binary.LittleEndian.Uint32(packets)) > uint64(len(packets)-packetHeadBytes) {
			return errors.New("a packet of rows is cut short")
		}
		items := packets[packetHeadBytes:][:binary.LittleEndian.Uint32(packets)]
		if len(items) == 0 || c.checksum(items) != binary.LittleEndian.Uint32(packets[4:]) {
			return errors.New("a packet of rows is damaged, or is from another job")
		}
		if err := take(items); err != nil {
			return err
		}
		packets = packets[packetHeadBytes+len(items):]
	}
	return nil
}

// Dealer shares out items among shards, in packets.
type Dealer struct {
	contents  Contents
	packets   [][]byte
	fullBytes int
	shard     int // of the last item; a feature may go on in the next call
	emit      func(shard int, packet []byte) error
}

// NewDealer returns a dealer to one shard or more. Emit may keep a packet.
func (c Contents) NewDealer(shards int, emit func(shard int, packet []byte) error) *Dealer {
	return &Dealer{contents: c, packets: make([][]byte, shards), fullBytes: min(max(heldBytes/shards, 4<<10), 1<<20), emit: emit}
}

// Deal adds each item to the packet of its track's shard, and emits those that are full.
func (d *Dealer) Deal(items []byte) error {
	for len(items) > 0 {
		item := spill.First(items)
		items = items[len(item):]
		// The hash must be the same on every machine. The parts of a feature stay together.
		if !ContinuesFeature(item) {
			hash := crc32.Checksum(trackOf(item), castagnoli) * 0x9e3779b1
			d.shard = int(uint64(hash) * uint64(len(d.packets)) >> 32)
		}
		packet := &d.packets[d.shard]
		if len(*packet) == 0 {
			*packet = append(*packet, make([]byte, packetHeadBytes)...)
		}
		if *packet = append(*packet, item...); len(*packet) >= d.fullBytes {
			if err := d.send(d.shard); err != nil {
				return err
			}
			*packet = make([]byte, 0, d.fullBytes+d.fullBytes/8)
		}
	}
	return nil
}

// Flush emits the packets that are not full.
func (d *Dealer) Flush() error {
	for shard, packet := range d.packets {
		if len(packet) > 0 {
			if err := d.send(shard); err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *Dealer) send(shard int) error {
	packet := d.packets[shard]
	items := packet[packetHeadBytes:]
	binary.LittleEndian.PutUint32(packet, uint32(len(items)))
	binary.LittleEndian.PutUint32(packet[4:], d.contents.checksum(items))
	return d.emit(shard, packet)
}
