"""A hospital whose phone is dead takes part over the air, with `mcibot serve` behind a real modem."""

import asyncio
import sys
from pathlib import Path

from tests.faults.site import BASE, MEDCOMM, SVH, Site
from tests.modems.rig import PATIENCE, Direwolf, Station, carry, seal_off

BOT, HOSPITAL = "N0CALL-10", "N0CALL-2"


async def play(site, modem, station):
    await site.telegram.say(MEDCOMM, "mci Rice Ave, train derailment, 20 patients")
    await station.wait_for("Beds beyond 0 inbound?")
    await station.say("2 4 6")
    await station.wait_for("OK SVH can take 2 IMM 4 DEL 6 MINOR")
    await site.twilio.wait_for(BASE, f"By radio from {HOSPITAL}", PATIENCE)

    await site.telegram.say(MEDCOMM, "tag 4821 I M 34 crushed leg to SVH unit M12")
    await station.wait_for("Coming: 4821 IMM M/34 to SVH by M12")

    modem.stop()
    await modem.start()
    await station.say("4821 here")
    await station.wait_for("OK 4821 IMM M/34 at SVH")

    assert [(p.tag, p.status, p.hospital) for p in site.ledger().patients.values()] == [
        ("4821", "arrived", "SVH")
    ]
    assert not [packet for packet in station.heard if "crushed" in packet or "Rice" in packet]


async def main(folder):
    ours, theirs = Direwolf(folder, BOT, 18001), Direwolf(folder, HOSPITAL, 18002)
    async with Site(folder) as site:
        for modem in (ours, theirs):
            site.callback(modem.stop)
            await modem.start()
        for way in (carry(ours, theirs), carry(theirs, ours)):
            site.callback(asyncio.create_task(way).cancel)
        station = await site.enter_async_context(Station(HOSPITAL, theirs.port, BOT))
        phone = f'sms = "{SVH}"'
        site.region.write_text(site.region.read_text().replace(phone, f'{phone}\naprs = "{HOSPITAL}"'))
        site.twilio.refusals[SVH] = 21211
        site.env |= {"MCIBOT_KISS_ADDRESS": f"127.0.0.1:{ours.port}", "MCIBOT_CALLSIGN": BOT}
        await site.start()
        try:
            await play(site, ours, station)
        finally:
            print(*station.heard, sep="\n")


if __name__ == "__main__":
    seal_off()
    asyncio.run(main(Path(sys.argv[1])))
