--- Ending the process.
module System.Process (exitWith) where

--- Ends the program with an exit status. `catch` does not stop it.
exitWith :: Int -> IO _
exitWith status = prim_exitWith $# status

prim_exitWith :: Int -> IO _
prim_exitWith external
