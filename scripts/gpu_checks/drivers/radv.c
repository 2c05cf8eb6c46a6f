// radv FILE ENTRY [BINDING:TYPE]...
//
// Compiles a compute shader in SPIR-V on the first Vulkan device, and prints each of the driver's
// statistics as a line NAME=VALUE. `Uncached` and `Cached` are the microseconds that this takes with
// an empty pipeline cache and with a stored one. TYPE is the number of a VkDescriptorType.
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <vulkan/vulkan.h>

#define MAX_BINDINGS 64
#define MAX_STATISTICS 64
#define REQUIRE(holds) \
    if (!(holds)) { \
        fprintf(stderr, "failed: %s\n", #holds); \
        exit(1); \
    }

// With the robust access that wgpu asks for.
static VkDevice open_device(void) {
    VkApplicationInfo application = {VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_2};
    VkInstanceCreateInfo instance_info = {VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO, .pApplicationInfo = &application};
    VkInstance instance;
    REQUIRE(vkCreateInstance(&instance_info, NULL, &instance) == VK_SUCCESS);
    uint32_t count = 1;
    VkPhysicalDevice adapter;
    REQUIRE(vkEnumeratePhysicalDevices(instance, &count, &adapter) >= 0 && count == 1);

    VkPhysicalDeviceRobustness2FeaturesEXT robustness = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ROBUSTNESS_2_FEATURES_EXT,
        .robustBufferAccess2 = VK_TRUE,
        .robustImageAccess2 = VK_TRUE,
    };
    VkPhysicalDevicePipelineExecutablePropertiesFeaturesKHR statistics = {
        VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_PIPELINE_EXECUTABLE_PROPERTIES_FEATURES_KHR,
        .pNext = &robustness,
        .pipelineExecutableInfo = VK_TRUE,
    };
    VkPhysicalDeviceFeatures features = {.robustBufferAccess = VK_TRUE};
    const char *extensions[] = {"VK_KHR_pipeline_executable_properties", "VK_EXT_robustness2"};
    VkDeviceCreateInfo device_info = {
        VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &statistics,
        .enabledExtensionCount = 2,
        .ppEnabledExtensionNames = extensions,
        .pEnabledFeatures = &features,
    };
    VkDevice device;
    REQUIRE(vkCreateDevice(adapter, &device_info, NULL, &device) == VK_SUCCESS);
    return device;
}

static VkShaderModule read_module(VkDevice device, const char *path) {
    FILE *file = fopen(path, "rb");
    REQUIRE(file && fseek(file, 0, SEEK_END) == 0);
    size_t size = ftell(file);
    uint32_t *words = malloc(size);
    rewind(file);
    REQUIRE(words && fread(words, 1, size, file) == size);
    VkShaderModuleCreateInfo info = {VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = size, .pCode = words};
    VkShaderModule module;
    REQUIRE(vkCreateShaderModule(device, &info, NULL, &module) == VK_SUCCESS);
    return module;
}

static VkPipelineLayout read_layout(VkDevice device, int count, char **pairs) {
    VkDescriptorSetLayoutBinding bindings[MAX_BINDINGS];
    REQUIRE(count <= MAX_BINDINGS);
    for (int at = 0; at < count; at++) {
        unsigned number, type;
        REQUIRE(sscanf(pairs[at], "%u:%u", &number, &type) == 2);
        bindings[at] = (VkDescriptorSetLayoutBinding){number, type, 1, VK_SHADER_STAGE_COMPUTE_BIT};
    }
    VkDescriptorSetLayoutCreateInfo set_info = {
        VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO,
        .bindingCount = count,
        .pBindings = bindings,
    };
    VkDescriptorSetLayout set;
    REQUIRE(vkCreateDescriptorSetLayout(device, &set_info, NULL, &set) == VK_SUCCESS);
    VkPipelineLayoutCreateInfo info = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1, .pSetLayouts = &set};
    VkPipelineLayout layout;
    REQUIRE(vkCreatePipelineLayout(device, &info, NULL, &layout) == VK_SUCCESS);
    return layout;
}

static long long microseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

// Builds with a cache made from `stored`, which then gets that cache's data.
static VkPipeline build(VkDevice device, VkComputePipelineCreateInfo *info, VkPipelineCacheCreateInfo *stored, const char *label) {
    long long started = microseconds();
    VkPipelineCache cache;
    VkPipeline pipeline;
    REQUIRE(vkCreatePipelineCache(device, stored, NULL, &cache) == VK_SUCCESS);
    REQUIRE(vkCreateComputePipelines(device, cache, 1, info, NULL, &pipeline) == VK_SUCCESS);
    printf("%s=%lld\n", label, microseconds() - started);
    REQUIRE(vkGetPipelineCacheData(device, cache, &stored->initialDataSize, NULL) == VK_SUCCESS);
    void *data = malloc(stored->initialDataSize);
    REQUIRE(data && vkGetPipelineCacheData(device, cache, &stored->initialDataSize, data) == VK_SUCCESS);
    stored->pInitialData = data;
    return pipeline;
}

int main(int count, char **arguments) {
    REQUIRE(count >= 3);
    VkDevice device = open_device();
    VkComputePipelineCreateInfo info = {
        VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        .flags = VK_PIPELINE_CREATE_CAPTURE_STATISTICS_BIT_KHR,
        .stage = {
            VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
            .stage = VK_SHADER_STAGE_COMPUTE_BIT,
            .module = read_module(device, arguments[1]),
            .pName = arguments[2],
        },
        .layout = read_layout(device, count - 3, arguments + 3),
    };
    VkPipelineExecutableInfoKHR executable = {VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_INFO_KHR};
    VkPipelineCacheCreateInfo stored = {VK_STRUCTURE_TYPE_PIPELINE_CACHE_CREATE_INFO};
    executable.pipeline = build(device, &info, &stored, "Uncached");
    build(device, &info, &stored, "Cached");

    VkPipelineExecutableStatisticKHR statistics[MAX_STATISTICS];
    uint32_t found = MAX_STATISTICS;
    for (uint32_t at = 0; at < found; at++) {
        statistics[at] = (VkPipelineExecutableStatisticKHR){VK_STRUCTURE_TYPE_PIPELINE_EXECUTABLE_STATISTIC_KHR};
    }
    PFN_vkGetPipelineExecutableStatisticsKHR get_statistics =
        (PFN_vkGetPipelineExecutableStatisticsKHR)vkGetDeviceProcAddr(device, "vkGetPipelineExecutableStatisticsKHR");
    REQUIRE(get_statistics && get_statistics(device, &executable, &found, statistics) >= 0);
    for (uint32_t at = 0; at < found; at++) {
        printf("%s=%llu\n", statistics[at].name, (unsigned long long)statistics[at].value.u64);
    }
}
