"""Reads and writes our files with ndspy, an independent implementation. Prints JSON."""

import json
import sys

from ndspy import WaveType, rom, soundArchive, soundBank, soundSequence, soundWave, soundWaveArchive


def tone(note):
    source = {1: [note.waveArchiveIDID, note.waveID], 2: [note.dutyCycle]}.get(int(note.type), [])
    return [int(note.type), *source, note.pitch, note.attack, note.decay, note.sustain, note.release, note.pan]


def instrument(found):
    if isinstance(found, soundBank.RangeInstrument):
        return {"lowest": found.firstPitch, "drums": [tone(note) for note in found.noteDefinitions]}
    if isinstance(found, soundBank.RegionalInstrument):
        return {"splits": [[region.lastPitch, tone(region.noteDefinition)] for region in found.regions]}
    return found and tone(found.noteDefinition)


def bank(path):
    return [instrument(found) for found in soundBank.SBNK.fromFile(path).instruments]


def waves(path):
    found = soundWaveArchive.SWAR.fromFile(path).waves
    return [[int(w.waveType), w.isLooped, w.sampleRate, w.time, w.loopOffset, w.totalLength, sum(w.data)] for w in found]


def archive(path):
    found = soundArchive.SDAT.fromFile(path)
    for _, sequence in found.sequences:
        if sequence:
            sequence.parse()
    return {
        "sequences": [s and [n, s.bankID, s.volume, s.channelPressure, s.polyphonicPressure, s.playerID] for n, s in found.sequences],
        "effects": [[n, [[e, s.bankID, s.volume] for e, s in a.sequences]] for n, a in found.sequenceArchives],
        "banks": [[n, b.waveArchiveIDs, len(b.instruments)] for n, b in found.banks],
        "waves": [[n, len(a.waves), a.unk02] for n, a in found.waveArchives],
        "players": [[n, p.maxSequences, sorted(p.channels), p.heapSize] for n, p in found.sequencePlayers],
        "groups": [[n, [[int(e.type), e.id, e.loadSSEQ, e.loadSWAR, e.loadSSAR] for e in g]] for n, g in found.groups],
        "stream_players": [[n, p.channels] for n, p in found.streamPlayers],
        "streams": [[n, int(s.waveType), len(s.channels), s.sampleRate, s.volume] for n, s in found.streams],
    }


def write(path):
    """A square wave of 50 samples at 22 kHz, played for two beats at its own pitch."""
    wave = soundWave.SWAV.fromData(bytes([100] * 25 + [156] * 25) * 2, waveType=WaveType.PCM8, isLooped=True, sampleRate=22000, time=762, loopOffset=0, totalLength=25)
    made = soundArchive.SDAT()
    made.waveArchives.append(("WAVES", soundWaveArchive.SWAR.fromWaves([wave])))
    note = soundBank.NoteDefinition(0, 0, 69, 127, 127, 127, 127, 64)
    made.banks.append(("BANK", soundBank.SBNK.fromInstruments([soundBank.SingleNoteInstrument(note)], waveArchiveIDs=[0])))
    events = [soundSequence.NoteSequenceEvent(69, 127, 96), soundSequence.EndTrackSequenceEvent()]
    made.sequences.append(("TUNE", soundSequence.SSEQ.fromEvents(events, bankID=0, volume=127)))
    made.saveToFile(path)


def cartridge(path):
    found = rom.NintendoDSRom.fromFile(path)
    files = {name: found.getFileByName(name).decode() for name in sys.argv[3:]}
    return {"title": found.name.decode(), "banner": len(found.iconBanner), "files": files}


print(json.dumps(globals()[sys.argv[1]](sys.argv[2])))
