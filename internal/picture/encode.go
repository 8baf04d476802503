package picture

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
)

var errCutShort = errors.New("the picture is cut short")

// Encode gives the length of a JSON header, the header, and then each array as its length and its float32s.
// The bytes pass between two programs of one build and are never stored, so they have no version.
func (p *Picture) Encode() ([]byte, error) {
	header, err := json.Marshal(p)
	if err != nil {
		return nil, err
	}
	arrays, size := p.arrays(), 4+len(header)
	for _, array := range arrays {
		size += 4 + 4*len(*array)
	}
	out := binary.LittleEndian.AppendUint32(make([]byte, 0, size), uint32(len(header)))
	out = append(out, header...)
	for _, array := range arrays {
		out = binary.LittleEndian.AppendUint32(out, uint32(len(*array)))
		for _, value := range *array {
			out = binary.LittleEndian.AppendUint32(out, math.Float32bits(value))
		}
	}
	return out, nil
}

// Decode undoes Encode.
func Decode(data []byte) (*Picture, error) {
	header, data, err := cut(data, 1)
	if err != nil {
		return nil, err
	}
	p := new(Picture)
	if err := json.Unmarshal(header, p); err != nil {
		return nil, err
	}
	for _, array := range p.arrays() {
		var raw []byte
		if raw, data, err = cut(data, 4); err != nil {
			return nil, err
		}
		*array = make([]float32, len(raw)/4)
		for i := range *array {
			(*array)[i] = math.Float32frombits(binary.LittleEndian.Uint32(raw[4*i:]))
		}
	}
	return p, nil
}

// cut takes a count, and that many items of the given width, from the front of the data.
func cut(data []byte, width int) (items, rest []byte, err error) {
	if len(data) < 4 {
		return nil, nil, errCutShort
	}
	end := 4 + width*int(binary.LittleEndian.Uint32(data))
	if len(data) < end {
		return nil, nil, errCutShort
	}
	return data[4:end], data[end:], nil
}

func (p *Picture) arrays() []*[]float32 {
	var all []*[]float32
	for _, panel := range p.Panels {
		for _, sheet := range panel.Sheets {
			all = append(all, &sheet.Values, &sheet.Cover)
		}
		for _, curve := range panel.Curves {
			all = append(all, &curve.Points)
		}
		for _, dots := range panel.Dots {
			all = append(all, &dots.Points, &dots.Sizes)
		}
	}
	return all
}
