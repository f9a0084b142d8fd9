add_library(IGEFTool STATIC common/ReadModule.cpp common/Tool.cpp)
igef_configure(IGEFTool)

igef_add_executable(igef-check igef-check.cpp USES IGEFTool IGEFCheck)

add_custom_target(igef-programs DEPENDS IGEF igef-check)
