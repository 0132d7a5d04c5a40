(* Written by gridbound prove. The theorem at the end uses only the names of Gridbound.Definitions.
   docs/trust.md says how to compile this file. *)
From Gridbound Require Import Definitions Checker Soundness.

Definition the_setting : setting :=
  {| stock := [(24, (1, 0)); (16, (2, -1))]; lowest := (0, 1); highest := (4, -3);
     first_size := 25; wobble := 3; numerator := 5; denominator := 4 |}.

Definition the_tree : tree :=
  (Give Open 12 (2, 0) (Fork (Give Open 28 (2, -1) 
    (Close 56 [(12, [(1, 0); (1, 0)]); (16, [(2, -1)]); (12, []); (40, [])])) (Give Open 20 (1, 0) (Give Open 4 (3, -1) (Give Open 5 (4, -3) 
    (Close 56 [(12, [(2, -1)]); (20, [(1, 0)]); (4, [(1, 0); (2, -1)]); (5, []); (40, [])])))))).

Definition proof_4 : proof := Leaf (AtGive [0; 0] 2 (AtFork (AtGive [0; 0] 2 (AtClose 1 [0; 0] 0)) (AtGive [0; 0] 0 (AtGive [0; 0] 0 (AtGive [0; 0] 0 (AtClose 0 [0; 0] 0)))))).
Definition proof_5 : proof := Leaf (AtGive [0; 0] 2 (AtFork (AtGive [0; 0] 2 (AtClose 1 [0; 0] 0)) (AtGive [0; 0] 0 (AtGive [0; 0] 0 (AtGive [0; 0] 0 (AtClose 0 [0; 0] 0)))))).
Definition proof_3 : proof := Split [true; false; true] proof_4 proof_5.
Definition proof_6 : proof := Leaf (AtGive [0; 0] 2 (AtFork (AtGive [0; 0] 2 (AtClose 1 [0; 0] 0)) (AtGive [0; 0] 0 (AtGive [0; 0] 0 (AtGive [0; 0] 0 (AtClose 0 [0; 0] 0)))))).
Definition proof_2 : proof := Split [true; false] proof_3 proof_6.
Definition proof_7 : proof := Leaf (AtGive [1; 2] (-2) (AtFork (AtGive [0; 0] 0 (AtClose 0 [0; 0] 0)) (AtGive [0; 0] 0 (AtGive [0; 0] 0 (AtGive [0; 0] 0 (AtClose 0 [0; 0] 0)))))).
Definition proof_1 : proof := Split [] proof_2 proof_7.
Definition proof_11 : proof := Leaf (AtGive [0; 0] 0 (AtFork (AtGive [2; 0] 0 (AtClose 3 [4; 6] 0)) (AtGive [0; 0] 3 (AtGive [0; 0] 0 (AtGive [0; 0] 0 (AtClose 0 [-3; 0] 0)))))).
Definition proof_12 : proof := Leaf (AtGive [1; 0] 0 (AtFork (AtGive [0; 0] 0 (AtClose 0 [0; 0] 0)) (AtGive [0; 0] 1 (AtGive [0; 0] 0 (AtGive [0; 0] 0 (AtClose 0 [-1; 0] 0)))))).
Definition proof_10 : proof := Split [] proof_11 proof_12.
Definition proof_13 : proof := Leaf (AtGive [0; 0] (-6) (AtFork (AtGive [2; 0] 0 (AtClose 3 [4; 6] 0)) (AtGive [0; 0] 0 (AtGive [0; 6] (-6) (AtGive [0; 0] 0 (AtClose 0 [0; 0] 0)))))).
Definition proof_9 : proof := Split [true; false; true] proof_10 proof_13.
Definition proof_14 : proof := Leaf (AtGive [0; 0] (-6) (AtFork (AtGive [2; 0] 0 (AtClose 3 [4; 6] 0)) (AtGive [3; 0] 0 (AtGive [0; 0] (-3) (AtGive [0; 0] 0 (AtClose 3 [0; 12] 0)))))).
Definition proof_8 : proof := Split [true; false] proof_9 proof_14.
Definition proof_0 : proof := Split [true; true] proof_1 proof_8.

Lemma accepted : accepts the_setting the_tree proof_0 = true.
Proof. vm_compute. reflexivity. Qed.

Theorem lower_bound : forall c : Q, (c < 5 # 4)%Q -> exists S0, forall S, S0 <= S ->
  no_algorithm_is_competitive {| item_sizes := [1 * S + 0; 2 * S + -1]; min_bin := 0 * S + 1; max_bin := 4 * S + -3 |} c.
Proof. exact (sound_in_the_limit the_setting the_tree proof_0 accepted). Qed.

Print Assumptions lower_bound.
