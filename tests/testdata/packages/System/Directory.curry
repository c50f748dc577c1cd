module System.Directory where

import Data.Time

prim_doesFileExist, prim_doesDirectoryExist :: String -> IO Bool
prim_doesFileExist, prim_doesDirectoryExist external

prim_fileSize :: String -> IO Int
prim_fileSize external

prim_getModificationTime :: String -> IO ClockTime
prim_getModificationTime external

getCurrentDirectory :: IO String
getCurrentDirectory external

prim_getDirectoryContents :: String -> IO [String]
prim_getDirectoryContents external

prim_setCurrentDirectory, prim_createDirectory, prim_removeFile, prim_removeDirectory :: String -> IO ()
prim_setCurrentDirectory, prim_createDirectory, prim_removeFile, prim_removeDirectory external

prim_renameFile, prim_renameDirectory :: String -> String -> IO ()
prim_renameFile, prim_renameDirectory external
