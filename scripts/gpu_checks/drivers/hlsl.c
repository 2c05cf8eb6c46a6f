// Compiles HLSL with the arguments that wgpu 30 uses on DX12. `compilers.py` has the protocol.
//
// usage: hlsl.exe dxc|fxc DLL

#define COBJMACROS
#include <d3dcompiler.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

typedef struct {
    char *text;
    size_t size;
    const char *entry;
    // The first letter of the profile: `c`, `v` or `p`.
    char stage;
} Shader;

// Leaves any messages in `messages`, and returns whether the shader compiled.
typedef BOOL Compile(HMODULE library, Shader shader, ID3DBlob **messages);

// MinGW has no dxcapi.h. These are the few methods that are needed, at their places in the tables.
typedef struct {
    const void *text;
    SIZE_T size;
    UINT encoding;
} DxcBuffer;

typedef struct {
    const struct {
        IUnknownVtbl unknown;
        HRESULT(WINAPI *Compile)(void *self, const DxcBuffer *source, const wchar_t **arguments,
                                 UINT32 count, void *includes, REFIID wanted, void *result);
    } *methods;
} DxcCompiler;

typedef struct {
    const struct {
        IUnknownVtbl unknown;
        HRESULT(WINAPI *GetStatus)(void *self, HRESULT *status);
        HRESULT(WINAPI *GetResult)(void *self, ID3DBlob **code);
        HRESULT(WINAPI *GetErrorBuffer)(void *self, ID3DBlob **messages);
    } *methods;
} DxcResult;

static const GUID DXC_COMPILER_CLASS = {
    0x73e22d93, 0xe6ce, 0x47f3, {0xb5, 0xbf, 0xf0, 0x66, 0x4f, 0x39, 0xc1, 0xb0}};
static const GUID DXC_COMPILER_3 = {
    0x228b4687, 0x5a6a, 0x4730, {0x90, 0x0c, 0x97, 0x02, 0xb2, 0x20, 0x3f, 0x54}};
static const GUID DXC_RESULT = {
    0x58346cda, 0xdde7, 0x4497, {0x94, 0x61, 0x6f, 0x87, 0xaf, 0x5e, 0x06, 0x59}};

static void require(BOOL holds, const char *action, const char *subject) {
    if (!holds) {
        fprintf(stderr, "cannot %s %s\n", action, subject);
        exit(2);
    }
}

static void *function(HMODULE library, const char *name) {
    void *found = (void *)GetProcAddress(library, name);
    require(found != NULL, "find", name);
    return found;
}

static BOOL with_dxc(HMODULE library, Shader shader, ID3DBlob **messages) {
    HRESULT(WINAPI * create)(REFCLSID, REFIID, void *) = function(library, "DxcCreateInstance");
    DxcCompiler *compiler;
    require(SUCCEEDED(create(&DXC_COMPILER_CLASS, &DXC_COMPILER_3, &compiler)), "start", "DXC");

    wchar_t entry[256] = {0}, profile[] = L"?s_6_0";
    mbstowcs(entry, shader.entry, ARRAYSIZE(entry) - 1);
    profile[0] = shader.stage;
    const wchar_t *arguments[] = {L"-E",  entry,   L"-T",           profile,
                                  L"-HV", L"2018", L"-no-warnings", L"-Ges"};
    DxcBuffer source = {shader.text, shader.size, CP_UTF8};
    DxcResult *result;
    HRESULT status = compiler->methods->Compile(compiler, &source, arguments, ARRAYSIZE(arguments),
                                                NULL, &DXC_RESULT, &result);
    require(SUCCEEDED(status), "run", "DXC");
    result->methods->GetStatus(result, &status);
    result->methods->GetErrorBuffer(result, messages);
    IUnknown_Release((IUnknown *)result);
    IUnknown_Release((IUnknown *)compiler);
    // wgpu takes any message for a failure.
    BOOL is_silent = !*messages || ID3D10Blob_GetBufferSize(*messages) <= 1;
    return SUCCEEDED(status) && is_silent;
}

static BOOL with_fxc(HMODULE library, Shader shader, ID3DBlob **messages) {
    pD3DCompile compile = function(library, "D3DCompile");
    char profile[] = "?s_5_1";
    profile[0] = shader.stage;
    ID3DBlob *code = NULL;
    HRESULT status = compile(shader.text, shader.size, "hlsl", NULL, NULL, shader.entry, profile,
                             D3DCOMPILE_ENABLE_STRICTNESS, 0, &code, messages);
    if (code) {
        ID3D10Blob_Release(code);
    }
    return SUCCEEDED(status);
}

// Other work on the machine hardly changes this, unlike the time on the clock.
static double processor_seconds(void) {
    FILETIME created, ended, kernel, user;
    GetProcessTimes(GetCurrentProcess(), &created, &ended, &kernel, &user);
    return ((ULONGLONG)user.dwHighDateTime << 32 | user.dwLowDateTime) * 1e-7;
}

int main(int count, char **arguments) {
    require(count == 3, "run without", "a compiler's name and its DLL");
    Compile *compile = strcmp(arguments[1], "dxc") == 0 ? with_dxc : with_fxc;
    HMODULE library = LoadLibraryA(arguments[2]);
    require(library != NULL, "load", arguments[2]);
    _setmode(_fileno(stdin), _O_BINARY);
    _setmode(_fileno(stdout), _O_BINARY);

    char line[512], stage[16], entry[256];
    unsigned long size;
    while (fgets(line, sizeof line, stdin)) {
        require(sscanf(line, "%15s %255s %lu", stage, entry, &size) == 3, "read", line);
        Shader shader = {malloc(size), size, entry, stage[0] == 'f' ? 'p' : stage[0]};
        require(shader.text && fread(shader.text, 1, size, stdin) == size, "read", "the shader");

        ID3DBlob *messages = NULL;
        double started = processor_seconds();
        BOOL accepted = compile(library, shader, &messages);
        double seconds = processor_seconds() - started;
        const char *text = messages ? ID3D10Blob_GetBufferPointer(messages) : "";
        int length = messages ? strnlen(text, ID3D10Blob_GetBufferSize(messages)) : 0;
        printf("%s %.2f %d\n%.*s", accepted ? "accepted" : "refused", seconds, length, length, text);
        fflush(stdout);
        if (messages) {
            ID3D10Blob_Release(messages);
        }
        free(shader.text);
    }
    return 0;
}
