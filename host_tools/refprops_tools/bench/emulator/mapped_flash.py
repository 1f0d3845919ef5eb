"""A `boot.py` with which an emulated ESP32 reads its files in seconds.

ESP-IDF switches the cache off for each read of the flash, and QEMU then rebuilds its memory map,
which takes about 14 ms. littlefs makes some 270 small reads for each import, so the controller
would take over five minutes to start. This reads the same volume through the flash's MMU instead.
Writes still go through ESP-IDF.
"""

from refprops_tools.board.imaging.firmware import SECTOR_BYTES

# See "Cache MMU" in the ESP32's technical reference manual. The firmware uses only the first few of
# the 64 pages at 0x3F400000. Viper, so that a read leaves no garbage that a real board would not.
_BOOT = """
import vfs
from machine import mem32

class MappedFlash:
    def __init__(self):
        self.remap(range(START >> 16, STOP >> 16))

    def remap(self, pages):
        # QEMU copies a page whose entry has changed when the cache is next switched on.
        for page in pages:
            for table in (0x3FF10000, 0x3FF12000):
                mem32[table + 4 * page] = 0x100
                mem32[table + 4 * page] = page
        bdev.readblocks(0, bytearray(4), 0)

    @micropython.viper
    def readblocks(self, block: int, buffer, offset: int):
        source, target = ptr8(0x3F400000 + START + (block << 12) + offset), ptr8(buffer)
        for at in range(int(len(buffer))):
            target[at] = source[at]

    def writeblocks(self, block, buffer, offset):
        bdev.writeblocks(block, buffer, offset)
        self.remap([(START >> 16) + (block >> 4)])

    def ioctl(self, operation, block):
        result = bdev.ioctl(operation, block)
        if operation == 6:  # erase
            self.remap([(START >> 16) + (block >> 4)])
        return result

vfs.umount("/")
vfs.mount(vfs.VfsLfs2(MappedFlash()), "/")
"""


def with_mapped_flash(flash: bytes, filesystem: range) -> bytes:
    """`flash`, with that file added to its volume."""
    import littlefs

    context = littlefs.UserContext(len(filesystem))
    context.buffer[:] = flash[filesystem.start : filesystem.stop]
    volume = littlefs.LittleFS(
        context,
        mount=False,
        block_size=SECTOR_BYTES,
        block_count=len(filesystem) // SECTOR_BYTES,
        prog_size=256,
        disk_version=0x0002_0000,
    )
    volume.mount()
    script = _BOOT.replace("START", hex(filesystem.start)).replace("STOP", hex(filesystem.stop))
    with volume.open("boot.py", "xb") as file:
        file.write(script.encode())
    volume.unmount()
    return flash[: filesystem.start] + bytes(context.buffer) + flash[filesystem.stop :]
