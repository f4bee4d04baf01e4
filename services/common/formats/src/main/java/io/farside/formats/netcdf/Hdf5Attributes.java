package io.farside.formats.netcdf;

import io.farside.formats.io.Bytes;
import io.farside.solver.InvalidInputException;
import io.jhdf.AbstractNode;
import io.jhdf.AttributeImpl;
import io.jhdf.Constants;
import io.jhdf.ObjectHeader;
import io.jhdf.Utils;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.AttributeNameForIndexedAttributesRecord;
import io.jhdf.btree.record.HugeFractalHeapObjectUnfilteredRecord;
import io.jhdf.object.message.AttributeInfoMessage;
import io.jhdf.object.message.AttributeMessage;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A dataset's attributes. More than eight are kept in a fractal heap, where one long text, such as a reference system,
 * leaves blocks unused. jHDF 0.13 stops at the first of those, so the heap is read here (HDF5 format, section III.G).
 */
final class Hdf5Attributes {
    private static final int HUGE_OBJECT = 1;

    private final HdfBackingStorage storage;
    private final int addressSize;
    private final long hugeObjects;
    private final int tableWidth;
    private final long firstBlockSize;
    private final long largestBlockSize;
    private final int offsetSize;
    private final int lengthSize;
    private final long root;
    private final int rootRows;

    private Hdf5Attributes(HdfBackingStorage storage, long heapAddress) {
        this.storage = storage;
        addressSize = storage.getSuperblock().getSizeOfOffsets();
        int countSize = storage.getSuperblock().getSizeOfLengths();
        ByteBuffer header = storage.readBufferFromAddress(heapAddress, 22 + 12 * countSize + 3 * addressSize);
        long largestObject = Utils.readBytesAsUnsignedLong(header.position(10), Integer.BYTES);
        Bytes.take(header, countSize);
        hugeObjects = Utils.readBytesAsUnsignedLong(header, addressSize);
        Bytes.take(header, 9L * countSize + addressSize);
        tableWidth = Short.toUnsignedInt(header.getShort());
        firstBlockSize = Utils.readBytesAsUnsignedLong(header, countSize);
        largestBlockSize = Utils.readBytesAsUnsignedLong(header, countSize);
        offsetSize = (header.getShort() + 7) / Byte.SIZE;
        lengthSize = Utils.bytesNeededToHoldNumber(Math.min(largestBlockSize, largestObject));
        Bytes.take(header, Short.BYTES);
        root = Utils.readBytesAsUnsignedLong(header, addressSize);
        rootRows = Short.toUnsignedInt(header.getShort());
    }

    static Map<String, Attribute> of(Dataset dataset) {
        HdfBackingStorage storage = dataset.getHdfFile().getHdfBackingStorage();
        ObjectHeader header = ((AbstractNode) dataset).getHeader();
        List<AttributeMessage> messages = new ArrayList<>(header.getMessagesOfType(AttributeMessage.class));
        for (AttributeInfoMessage info : header.getMessagesOfType(AttributeInfoMessage.class)) {
            if (info.getFractalHeapAddress() != Constants.UNDEFINED_ADDRESS) {
                Hdf5Attributes heap = new Hdf5Attributes(storage, info.getFractalHeapAddress());
                new BTreeV2<AttributeNameForIndexedAttributesRecord>(storage, info.getAttributeNameBTreeAddress())
                        .getRecords()
                        .forEach(entry -> messages.add(
                                new AttributeMessage(heap.object(entry.getHeapId()), storage, entry.getFlags())));
            }
        }
        Map<String, Attribute> attributes = new HashMap<>();
        messages.forEach(message -> attributes.put(message.getName(), new AttributeImpl(storage, dataset, message)));
        return attributes;
    }

    private ByteBuffer object(ByteBuffer id) {
        if (id.get() >> 4 == HUGE_OBJECT) {
            long number = Utils.readBytesAsUnsignedLong(id, Integer.BYTES);
            return new BTreeV2<HugeFractalHeapObjectUnfilteredRecord>(storage, hugeObjects)
                    .getRecords().stream()
                            .filter(object -> object.getId() == number)
                            .map(object -> storage.readBufferFromAddress(
                                    object.getAddress(), Math.toIntExact(object.getLength())))
                            .findFirst()
                            .orElseThrow();
        }
        long offset = Utils.readBytesAsUnsignedLong(id, offsetSize);
        return storage.readBufferFromAddress(addressOf(offset), Utils.readBytesAsUnsignedInt(id, lengthSize));
    }

    /** The root is one block, or a table of blocks whose size doubles with each row after the second. */
    private long addressOf(long offset) {
        if (rootRows == 0) {
            return root + offset;
        }
        long rest = offset;
        for (int row = 0; row < rootRows; row++) {
            long blockSize = firstBlockSize << Math.max(0, row - 1);
            if (blockSize > largestBlockSize) {
                break;
            }
            if (rest < blockSize * tableWidth) {
                long table = root + 5 + addressSize + offsetSize;
                long entry = table + ((long) row * tableWidth + rest / blockSize) * addressSize;
                ByteBuffer address = storage.readBufferFromAddress(entry, addressSize);
                return Utils.readBytesAsUnsignedLong(address, addressSize) + rest % blockSize;
            }
            rest -= blockSize * tableWidth;
        }
        throw new InvalidInputException("a variable's attributes are damaged, or too many to read");
    }
}
