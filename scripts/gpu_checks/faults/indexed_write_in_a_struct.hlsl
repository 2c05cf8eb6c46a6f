// FXC can write to a struct's array only at a fixed index, and cannot unroll this loop to get one.
RWByteAddressBuffer data : register(u0);

struct List {
    uint count;
    uint items[6];
};

[numthreads(1, 1, 1)]
void main() {
    List list = (List)0;
    while (data.Load(4 * list.count) != 0) {
        list.items[min(list.count, 5u)] = data.Load(4 * list.count);
        list.count += 1;
    }
    data.Store(0, list.items[3]);
}
