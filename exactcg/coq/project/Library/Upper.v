(* The upper end: no commutative group code reaches the distance high.

                         case == the nodes for the group of one shape
                level_of high == the least word over the closeness of two points that are high apart
   check_upper n M high cases == every shape of order M has a case that passes *)
From Coq Require Import QArith Qround Qreals.
From ExactCG Require Import Statement Prelude Pairing Action Spectrum Product Shapes Structure.
From ExactCG Require Import Words Containers Numbering Cosines Node.

Record case := Case { shape : seq nat; nodes : seq node }.

Definition level_of (high : Q) : int := of_Z (Qfloor (inject_Z (2 ^ 54) * (3 - high * high / 2)) + 1).

(* The level is tested, so how it was found does not matter. *)
Definition is_level (high : Q) (level : int) :=
  let gap := (3 * 2 ^ 54 - to_Z level)%Z in
  (0 <=? gap)%Z && ~~ Qle_bool (inject_Z (2 ^ 53) * (high * high)) (inject_Z gap).

Definition check_upper (n M : nat) (high : Q) (cases : seq case) :=
  let: (closenesses, level) := (table 2 1 M, level_of high) in
  let passes ms c := if shape c == ms then check_nodes (numbering_of ms) closenesses level n (nodes c) else false in
  [&& (0 < M)%N, small M, small n, is_level high level & every (fun ms => some (passes ms) cases) (shapes M)].

Lemma is_level_sound high level : is_level high level ->
  [/\ real level <= 3 * scale, real level / scale <= 3 & 2 * (3 - real level / scale) < Q2R high * Q2R high]%Re.
Proof.
case/andP=> /Z.leb_le /IZR_le + /negP; rewrite /is_true Qle_bool_iff => + /Qnot_le_lt /Qlt_Rlt.
by rewrite !Q2R_mult !Q2R_inject minus_IZR /real /scale /= => *; split; lra.
Qed.

Theorem upper_sound n M high cases : check_upper n M high cases = true -> ~ reachable n M (Q2R high).
Proof.
case/and5P=> M_gt0 M_small n_small /is_level_sound[level_small level_le3 level_over] /allP checked.
case=> G [v [G_group sizeG unit_v apart]]; rewrite -sizeG in M_gt0.
have [ms] := matrix_structure (SeqSub (mem_nth 0%R M_gt0)) G_group; rewrite sizeG in M_gt0 *.
case/checked/someP=> c _ /andP[_ passed] [orderM [rho [acts in_G faithful]]]; rewrite -orderM in M_small passed.
have [g g_neq0|z] := code_spectrum (characters ms) acts unit_v level_le3 level_over.
  by apply: apart; rewrite // (action0 acts); apply: contraNneq g_neq0 => /faithful->.
apply: check_nodes_sound passed => //.
by apply: table_bounds (order_gt0 ms) _; lra.
Qed.
