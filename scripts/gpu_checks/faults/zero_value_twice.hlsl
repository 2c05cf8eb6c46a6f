// What naga writes for `vec3f()` beside the zero value of an alias of `vec3f`.
RWByteAddressBuffer result : register(u0);

float3 ZeroValuefloat3() {
    return (float3)0;
}

float3 ZeroValuefloat3() {
    return (float3)0;
}

[numthreads(1, 1, 1)]
void main() {
    result.Store3(0, asuint(ZeroValuefloat3()));
}
